#include "assembly/console.h"

/* Room for a long path ahead of a warning. */
#define LONGEST_LEAD 1024

/* What follows the prefix, or NULL. A copy from a web page may have no-break spaces. */
static const char *after(const char *text, const char *prefix)
{
    for (; *prefix; prefix++, text++) {
        if (*prefix == ' ' && text[0] == '\xc2' && text[1] == '\xa0')
            text++;
        else if (ascii_lower(*text) != ascii_lower(*prefix))
            return NULL;
    }
    return text;
}

/* "C:\Work>fxc ...", PowerShell's too, or a message about a file with its whole path. */
static bool starts_with_drive(const char *line)
{
    const char *rest = after(line, "PS ");
    line = rest ? rest : line;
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
        if (after(line, starts[i]))
            return true;
    }
    /* "a.hlsl(38,9): warning X3206: ..." and "compilation object save succeeded; see a.cso". */
    for (const char *c = line; !ends_statement(c) && c - line < LONGEST_LEAD; c++) {
        const char *rest = after(c, " succeeded");
        if ((rest && ends_statement(rest)) || after(c, ": warning X"))
            return true;
    }
    return starts_with_drive(line);
}
