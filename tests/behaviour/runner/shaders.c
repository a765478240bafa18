/* A case's shaders: the frame around a snippet, constants as definitions, and assembly. */
#include "play.h"

#include "assembly/text.h"

#define SNIPPET_INPUTS 4
/* Where a compute snippet leaves its result, clear of the UAVs that its body may use. */
#define SNIPPET_UAV 7

/* The first row whose prefix the profile starts with counts. */
static const struct frame {
    const char *prefix, *output, *declarations, *ending;
} frames[] = {
    {"vs_1", "oT0", "", "mov oPos, c0\nmov oT0, r0"},
    {"vs_2", "oT0", "", "mov oPos, c0\nmov oT0, r0"},
    {"vs_3", "o1", "dcl_position o0\ndcl_texcoord o1", "mov o0, c0\nmov o1, r0"},
    {"ps_2", "oC0", "", "mov oC0, r0"},
    {"ps_3", "oC0", "", "mov oC0, r0"},
    {"vs_", "o0", "dcl_output o0.xyzw", "mov o0.xyzw, r0.xyzw\nret"},
    {"ps_4", "o0", "dcl_output o0.xyzw", "mov o0.xyzw, r0.xyzw\nret"},
    {"ps_5", "o0", "dcl_output o0.xyzw", "mov o0.xyzw, r0.xyzw\nret"},
    {"gs_4", "o0",
     "dcl_inputprimitive point\ndcl_outputtopology pointlist\ndcl_output o0.xyzw\ndcl_maxout 1",
     "mov o0.xyzw, r0.xyzw\nemit\nret"},
    {"gs_5", "o0",
     "dcl_inputprimitive point\ndcl_stream m0\ndcl_outputtopology pointlist\n"
     "dcl_output o0.xyzw\ndcl_maxout 1",
     "mov o0.xyzw, r0.xyzw\nemit_stream m0\nret"},
    {"cs_5_1", "u7", "dcl_uav_raw u7[7:7], space=0\ndcl_thread_group 1, 1, 1",
     "store_raw u7[7].xyzw, l(0), r0.xyzw\nret"},
    {"cs_", "u7", "dcl_uav_raw u7\ndcl_thread_group 1, 1, 1",
     "store_raw u7.xyzw, l(0), r0.xyzw\nret"},
};

static bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static const struct frame *frame_of(const char *profile)
{
    for (size_t i = 0; i < COUNT_OF(frames); i++) {
        if (starts_with(profile, frames[i].prefix))
            return &frames[i];
    }
    return NULL;
}

static dxspv_stage stage_of(struct play *play, const char *profile)
{
    static const char initials[] = "vpghdc";
    const char *initial = strchr(initials, ascii_lower(*profile));
    if (!initial || strlen(profile) < strlen("vs_1_1"))
        play_fail(play, "a shader starts with its profile");
    return (dxspv_stage)(initial - initials);
}

static bool is_model_4(const char *profile)
{
    return profile[strlen("vs_")] >= '4';
}

bool has_shader(const struct play *play, dxspv_stage stage)
{
    return play->shaders[stage].lines.count > 0;
}

static void add_lines(struct play *play, struct assembly *assembly, const char *text,
                      const char *separator, uint32_t number)
{
    struct words parts = split_cells(&play->task, text, separator);
    for (uint32_t i = 0; i < parts.list.count; i++)
        *LIST_ADD(&play->task, assembly->lines) = (struct line){parts.list.items[i], number};
}

static void add_body(struct play *play, struct assembly *assembly,
                     const struct directive *directive)
{
    for (uint32_t i = 0; i < directive->body.count; i++) {
        struct line line = directive->body.items[i];
        add_lines(play, assembly, line.text, "\\n", line.number);
    }
}

void do_shader(struct play *play, const struct directive *directive)
{
    struct assembly assembly = {0};
    add_body(play, &assembly, directive);
    if (*directive->rest.text || !assembly.lines.count)
        play_fail(play, "a shader's assembly goes in its body");
    dxspv_stage stage = stage_of(play, assembly.lines.items[0].text);
    if (play->snippet_profile && stage_of(play, play->snippet_profile) == stage)
        play->snippet_profile = NULL;
    play->shaders[stage] = assembly;
}

void do_snippet(struct play *play, const struct directive *directive)
{
    struct words profiles = split_words(&play->task, directive->rest.text);
    /* Folding is the same in every profile, and each row that is folded costs a pipeline. */
    if (play->constants_defined && profiles.list.count)
        profiles.list.count = 1;
    const char *profile = play_choose_word(play, profiles);
    if (!frame_of(profile))
        play_fail(play, "a snippet cannot be %s", profile);
    if (stage_of(play, profile) == DXSPV_STAGE_GEOMETRY)
        play_excuse(play, HARNESS_CPU, "the geometry profiles; the interpreter has no such stage");
    if (play->snippet_profile)
        play->shaders[stage_of(play, play->snippet_profile)] = (struct assembly){0};
    play->snippet_profile = profile;
    play->in_later_profile = profile != profiles.list.items[0];

    struct assembly assembly = {0};
    add_lines(play, &assembly, profile, "\n", play->line);
    add_body(play, &assembly, directive);
    play->shaders[stage_of(play, profile)] = assembly;
}

void do_constants(struct play *play, const struct directive *directive)
{
    static const struct named ways[] = {{"uploaded", false}, {"defined", true}, {NULL}};
    struct words words = split_words(&play->task, directive->rest.text);
    if (play->in_later_profile && words.list.count)
        words.list.count = 1;
    struct arguments way = arguments_of(play, play_choose_word(play, words));
    play->constants_defined = take_named(&way, ways);
}

struct reference resolve_output(const struct play *play, struct reference output)
{
    if (play->snippet_profile && in_file(&output.name, "r") && output.name.index == 0)
        harness_parse_register(frame_of(play->snippet_profile)->output, &output.name);
    return output;
}

/* A snippet's r# come from the first constants. */
static struct harness_value resolve_input(struct play *play, struct harness_value value)
{
    if (!in_file(&value.name, "r"))
        return value;
    if (!play->snippet_profile || value.name.index >= SNIPPET_INPUTS)
        play_fail(play, "only a snippet's r0 to r3 can be set");
    if (is_model_4(play->snippet_profile))
        value.name = (struct harness_register){"cb", 0, value.name.index};
    else
        value.name = harness_register_named("c", value.name.index);
    return value;
}

static const uint32_t *snippet_input(const struct play *play, uint32_t index)
{
    static const uint32_t zeros[4];
    for (uint32_t i = 0; i < play->values.count; i++) {
        const struct harness_value *value = &play->values.items[i];
        if (in_file(&value->name, "r") && value->name.index == index)
            return value->bits;
    }
    return zeros;
}

static const char *snippet_loads(struct play *play)
{
    struct buffer text = {&play->task};
    bool has_ranges = strstr(play->snippet_profile, "_5_1");
    for (uint32_t i = 0; i < SNIPPET_INPUTS; i++) {
        const uint32_t *bits = snippet_input(play, i);
        if (!is_model_4(play->snippet_profile))
            buffer_print(&text, "mov r%u, c%u\n", i, i);
        else if (!play->constants_defined)
            buffer_print(&text, "mov r%u.xyzw, cb0%s[%u].xyzw\n", i, has_ranges ? "[0]" : "", i);
        else
            buffer_print(&text, "mov r%u.xyzw, l(0x%08x, 0x%08x, 0x%08x, 0x%08x)\n", i, bits[0],
                         bits[1], bits[2], bits[3]);
    }
    return text.data;
}

static bool is_declaration(const char *text)
{
    return starts_with(text, "dcl") || (starts_with(text, "def") && !starts_with(text, "default"));
}

static void add_matching(struct play *play, struct assembly *whole, const struct assembly *snippet,
                         bool declarations)
{
    for (uint32_t i = 1; i < snippet->lines.count; i++) {
        if (is_declaration(snippet->lines.items[i].text) == declarations)
            *LIST_ADD(&play->task, whole->lines) = snippet->lines.items[i];
    }
}

static struct assembly frame_snippet(struct play *play, const struct assembly *snippet)
{
    const char *profile = play->snippet_profile;
    const struct frame *frame = frame_of(profile);
    struct buffer opening = {&play->task};
    buffer_print(&opening, "%s\n", profile);
    if (is_model_4(profile)) {
        buffer_add_string(&opening, "dcl_globalFlags refactoringAllowed\n");
        buffer_add_string(&opening,
                          strstr(profile, "_5_1")
                              ? "dcl_constantbuffer cb0[0:0][4], immediateIndexed, space=0"
                              : "dcl_constantbuffer cb0[4], immediateIndexed");
        buffer_add_string(&opening, "\ndcl_temps 8\n");
    }
    buffer_add_string(&opening, frame->declarations);

    struct assembly whole = {0};
    uint32_t number = snippet->lines.items[0].number;
    add_lines(play, &whole, opening.data, "\n", number);
    add_matching(play, &whole, snippet, true);
    add_lines(play, &whole, snippet_loads(play), "\n", number);
    add_matching(play, &whole, snippet, false);
    add_lines(play, &whole, frame->ending, "\n", number);
    return whole;
}

static bool is_defined(const struct play *play, const struct harness_value *value)
{
    return play->constants_defined &&
           (in_file(&value->name, "c") || harness_holds_integers(&value->name));
}

static struct assembly with_definitions(struct play *play, const struct assembly *assembly,
                                        dxspv_stage stage)
{
    struct buffer text = {&play->task};
    buffer_add_string(&text, assembly->lines.items[0].text);
    for (uint32_t i = 0; i < play->values.count; i++) {
        struct harness_value value = resolve_input(play, play->values.items[i]);
        const uint32_t *bits = value.bits;
        if (!is_defined(play, &value) || (value.stages && value.stages != 1U << stage))
            continue;
        if (in_file(&value.name, "b"))
            buffer_print(&text, "\ndefb b%u, %s", value.name.index, bits[0] ? "true" : "false");
        else if (in_file(&value.name, "i"))
            buffer_print(&text, "\ndefi i%u, %d, %d, %d, %d", value.name.index, (int32_t)bits[0],
                         (int32_t)bits[1], (int32_t)bits[2], (int32_t)bits[3]);
        else
            buffer_print(&text, "\ndef c%u, 0x%08x, 0x%08x, 0x%08x, 0x%08x", value.name.index,
                         bits[0], bits[1], bits[2], bits[3]);
    }
    struct assembly whole = {0};
    add_lines(play, &whole, text.data, "\n", assembly->lines.items[0].number);
    for (uint32_t i = 1; i < assembly->lines.count; i++)
        *LIST_ADD(&play->task, whole.lines) = assembly->lines.items[i];
    return whole;
}

struct assembling {
    struct play *play;
    const struct assembly *assembly;
};

static void note_error(void *user, const dxspv_diagnostic *diagnostic)
{
    const struct assembling *assembling = user;
    struct play *play = assembling->play;
    if (diagnostic->severity != DXSPV_SEVERITY_ERROR)
        return;
    if (diagnostic->line > 0 && diagnostic->line <= assembling->assembly->lines.count)
        play->line = assembling->assembly->lines.items[diagnostic->line - 1].number;
    struct buffer error = {&play->task};
    if (diagnostic->instruction)
        buffer_print(&error, "%s: ", diagnostic->instruction);
    buffer_add_string(&error, diagnostic->message);
    play->error = error.data;
}

static bool assemble(struct play *play, const struct assembly *assembly, struct harness_code *code)
{
    struct buffer text = {&play->task};
    for (uint32_t i = 0; i < assembly->lines.count; i++)
        buffer_print(&text, "%s\n", assembly->lines.items[i].text);
    play->task.diagnose = note_error;
    play->task.user = &(struct assembling){play, assembly};
    struct blob blob;
    dxspv_result result =
        text_assemble(&play->task, &(struct text_source){NULL, text.data, text.size}, &blob);
    play->task.diagnose = NULL;
    if (result != DXSPV_OK) {
        play->error = play->error ? play->error : "the assembler failed without a message";
        return false;
    }
    *code = (struct harness_code){blob.data, blob.size};
    return true;
}

static void give_inputs(struct play *play, struct harness_job *job)
{
    struct harness_value *values = task_allocate(&play->task, play->values.count, sizeof(*values));
    job->values = values;
    for (uint32_t i = 0; i < play->values.count; i++) {
        values[job->value_count] = resolve_input(play, play->values.items[i]);
        job->value_count += !is_defined(play, &values[job->value_count]);
    }

    LIST(struct harness_resource) resources = {0};
    for (uint32_t i = 0; i < play->resources.count; i++)
        *LIST_ADD(&play->task, resources) = play->resources.items[i];
    if (play->snippet_profile && has_shader(play, DXSPV_STAGE_COMPUTE)) {
        *LIST_ADD(&play->task, resources) = (struct harness_resource){
            HARNESS_SLOT_UAV, .index = SNIPPET_UAV, .size = sizeof(uint32_t[4])};
    }
    job->resources = resources.items;
    job->resource_count = resources.count;
}

bool assemble_shaders(struct play *play, struct harness_job *job)
{
    give_inputs(play, job);
    for (dxspv_stage stage = 0; stage < HARNESS_STAGE_COUNT; stage++) {
        if (!has_shader(play, stage))
            continue;
        struct assembly assembly = play->shaders[stage];
        if (play->snippet_profile && stage_of(play, play->snippet_profile) == stage)
            assembly = frame_snippet(play, &assembly);
        assembly = with_definitions(play, &assembly, stage);
        if (!assemble(play, &assembly, &job->shaders[stage]))
            return false;
    }
    return true;
}
