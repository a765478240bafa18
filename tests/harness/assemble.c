#include "assemble.h"

#include "assembly/text.h"

static void print_diagnostic(void *user, const dxspv_diagnostic *diagnostic)
{
    (void)user;
    print_error("%s\n", diagnostic->message);
}

struct harness_code assemble(const char *text)
{
    static struct task task = {.diagnose = print_diagnostic};
    struct blob code = {0};
    struct text_source source = {.text = text, .size = strlen(text)};
    assert_int_equal(text_assemble(&task, &source, &code), DXSPV_OK);
    return (struct harness_code){code.data, code.size};
}

dxspv_shader *translate_text(const char *text, const dxspv_options *options)
{
    struct harness_code code = assemble(text);
    dxspv_shader *shader;
    assert_int_equal(dxspv_translate(NULL, code.bytes, code.size, options, &shader), DXSPV_OK);
    return shader;
}
