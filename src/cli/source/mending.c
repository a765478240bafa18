/* Slips in the GLSL that SPIRV-Cross writes. Where it makes none, the text means what it did. */
#include "cli/source/source.h"

#define INVOCATION "gl_InvocationID"

/* GLSL's is signed, and the module's is not. An output may be indexed only by the bare name. */
static const char *mend_invocation(const char *at, FILE *stream)
{
    bool is_index = at[-1] == '[' && at[strlen(INVOCATION)] == ']';
    fputs(is_index ? INVOCATION : "uint(" INVOCATION ")", stream);
    return at + strlen(INVOCATION);
}

/* An input's gl_ClipDistance[vertex][n] is gl_in[vertex].gl_ClipDistance[n]. */
static const char *mend_distance(const char *at, FILE *stream)
{
    const char *index = strchr(at, '['), *end = index + 1;
    for (uint32_t depth = 1; depth && *end; end++)
        depth += (uint32_t)((*end == '[') - (*end == ']'));
    bool is_input = *end == '[';
    if (is_input)
        fprintf(stream, "gl_in%.*s.", (int)(end - index), index);
    fprintf(stream, "%.*s", (int)(index - at), at);
    return is_input ? end : index;
}

static bool is_at(const char *at, const char *word)
{
    return !continues_identifier(at[-1]) && strncmp(at, word, strlen(word)) == 0;
}

char *mend_glsl(const char *text)
{
    struct draft draft;
    FILE *stream = draft_open(&draft);
    for (const char *at; (at = strstr(text + 1, "gl_"));) {
        fprintf(stream, "%.*s", (int)(at - text), text);
        if (is_at(at, INVOCATION))
            text = mend_invocation(at, stream);
        else if (is_at(at, "gl_ClipDistance[") || is_at(at, "gl_CullDistance["))
            text = mend_distance(at, stream);
        else
            text = at;
    }
    fputs(text, stream);
    return draft_close(&draft);
}
