#include "replacement.h"

#include <dxspv/assembly.h>

static void report(void *user, const dxspv_diagnostic *diagnostic)
{
    (void)user;
    log_message("%s:%u:%u: %s", diagnostic->file ? diagnostic->file : "", diagnostic->line,
                diagnostic->column, diagnostic->message);
}

/* From the file's text to its bytecode. */
static void assemble(struct replacement *replacement)
{
    dxspv_context_params context_params = {.size = sizeof(context_params), .diagnose = report};
    dxspv_assemble_params params = {.size = sizeof(params), .path = replacement->path};
    dxspv_context *context = NULL;
    dxspv_blob *blob = NULL;
    if (dxspv_context_create(&context_params, &context) == DXSPV_OK)
        dxspv_assemble(context, replacement->code, replacement->size, &params, &blob);
    free(replacement->code);
    const void *code = blob ? dxspv_blob_data(blob, &replacement->size) : NULL;
    replacement->code = code ? malloc(replacement->size) : NULL;
    if (replacement->code)
        memcpy(replacement->code, code, replacement->size);
    dxspv_blob_destroy(blob);
    dxspv_context_destroy(context);
}

bool replacement_find(const struct settings *settings, const void *code, size_t size,
                      struct replacement *replacement)
{
    const char *folder = settings->replacement_folder;
    if (!folder[0])
        return false;
    uint64_t hash = hash_bytes(code, size);
    bool is_text = find_hashed_file(folder, hash, "asm", replacement->path);
    if (!is_text && !find_hashed_file(folder, hash, "bin", replacement->path))
        return false;
    replacement->code = read_file(replacement->path, &replacement->size);
    if (replacement->code && is_text)
        assemble(replacement);
    return true;
}

void dump_listing(const struct settings *settings, const char *prefix, const void *code,
                  size_t size)
{
    const char *folder = settings->dump_folder;
    char path[PATH_SIZE];
    dxspv_blob *listing;
    if (!folder[0] || find_hashed_file(folder, hash_bytes(code, size), "asm", path) ||
        dxspv_disassemble(NULL, code, size, NULL, &listing) != DXSPV_OK)
        return;
    size_t length;
    const void *text = dxspv_blob_data(listing, &length);
    dump_file(folder, prefix, hash_bytes(code, size), "asm", text, length);
    dxspv_blob_destroy(listing);
}
