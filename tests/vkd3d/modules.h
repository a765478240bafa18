/* Looks for text in a module. */
#ifndef DXSPV_TESTS_VKD3D_MODULES_H
#define DXSPV_TESTS_VKD3D_MODULES_H

#include "support/validate.h"

#include <stdlib.h>
#include <string.h>

/* The valid module's text has each of `expected`, and none of those that start with '!'. */
static inline void assert_spirv_has(const void *words, size_t size, dxspv_target target,
                                    const char *const *expected)
{
    assert_valid_spirv(words, size / 4, target);
    char *text = spirv_as_text(words, size / 4);
    for (; *expected; expected++) {
        bool is_unwanted = **expected == '!';
        if (is_unwanted != !strstr(text, *expected + is_unwanted))
            fail_msg("expected \"%s\" in:\n%s", *expected, text);
    }
    free(text);
}

#define STRINGS(...) ((const char *const[]){__VA_ARGS__, NULL})

#endif
