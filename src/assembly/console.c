#include "assembly/console.h"

#include "assembly/lexer.h"

/* Room for a long path ahead of a warning. */
#define LONGEST_LEAD 1024

static bool starts_with(const char *text, const char *prefix)
{
    return text_matches(text, strlen(prefix), prefix);
}

/* "C:\Work>fxc ...", PowerShell's too, or a message about a file with its whole path. */
static bool starts_with_drive(const char *line)
{
    if (starts_with(line, "PS "))
        line += 3;
    int letter = ascii_lower(line[0]);
    return letter >= 'a' && letter <= 'z' && line[1] == ':' && line[2] == '\\';
}

static bool ends_statement(const char *c)
{
    return !*c || *c == '\n' || *c == '\r' || *c == ';' ||
           (c[0] == '/' && (c[1] == '/' || c[1] == '*'));
}

bool is_console_line(const char *line)
{
    static const char *const starts[] = {
        "Microsoft (R) ", "Copyright ", "warning X", "successful compile!",
        "fxc ",           "fxc.exe ",   "$ fxc",     "> fxc",
    };
    if (*line == '#')
        return false;
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        if (ascii_lower(*line) == ascii_lower(*starts[i]) && starts_with(line, starts[i]))
            return true;
    }
    /* "a.hlsl(38,9): warning X3206: ..." and "compilation object save succeeded; see a.cso". */
    for (const char *c = line; !ends_statement(c) && c - line < LONGEST_LEAD; c++) {
        if ((*c == ':' && starts_with(c, ": warning X")) ||
            (*c == ' ' && c[1] == 's' && starts_with(c, " succeeded") && ends_statement(c + 10)))
            return true;
    }
    return starts_with_drive(line);
}
