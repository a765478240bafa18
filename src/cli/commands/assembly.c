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
    is_done = is_done && make_bytecode(&contents, &log) &&
              write_output(settings->output, contents.data, contents.size, &log);
    free(contents.data);
    return is_done ? STATUS_DONE : STATUS_FAILED;
}

enum status command_disassemble(const struct settings *settings)
{
    if (!check_output(settings, false))
        return STATUS_USAGE;
    struct log log = log_for(settings->inputs[0], settings);
    struct task task = {.diagnose = log_diagnostic, .user = &log};
    struct bytes code;
    struct blob listing;
    bool is_done = read_shader(settings->inputs[0], &code, &log) &&
                   text_disassemble(&task, code.data, code.size, &listing) == DXSPV_OK &&
                   write_output(settings->output, listing.data, listing.size, &log);
    arena_release(&task.arena);
    free(code.data);
    return is_done ? STATUS_DONE : STATUS_FAILED;
}
