/* dxspv asm and dxspv disasm. */
#include "assembly/text.h"
#include "cli/output/file.h"

#include <stdlib.h>

enum status command_assemble(const struct settings *settings)
{
    if (!check_output(settings, true))
        return STATUS_USAGE;
    struct log log = log_for(settings->inputs[0], settings);
    struct bytes contents;
    bool is_done = read_input(settings->inputs[0], &contents, &log);
    if (is_done && contents.size == 0)
        is_done = log_error(&log, "the file is empty");
    if (is_done && !text_detect(contents.data, contents.size))
        is_done = log_error(&log, "this is not text; if it is bytecode, dxspv disasm prints it");
    is_done = is_done && assemble_input(&contents, settings, &log, log_diagnostic) &&
              write_output(settings->output, contents.data, contents.size, &log);
    log_close(&log);
    free(contents.data);
    return is_done ? STATUS_DONE : STATUS_FAILED;
}

enum status command_disassemble(const struct settings *settings)
{
    if (!check_output(settings, false))
        return STATUS_USAGE;
    struct log log = log_for(settings->inputs[0], settings);
    dxspv_context *context = context_for(&log, log_diagnostic);
    struct bytes code;
    dxspv_blob *listing = NULL;
    if (read_shader(settings->inputs[0], &code, settings, &log))
        dxspv_disassemble(context, code.data, code.size, NULL, &listing);
    size_t size;
    const void *text = dxspv_blob_data(listing, &size);
    bool is_done = listing && write_output(settings->output, text, size, &log);
    dxspv_blob_destroy(listing);
    dxspv_context_destroy(context);
    log_close(&log);
    free(code.data);
    return is_done ? STATUS_DONE : STATUS_FAILED;
}
