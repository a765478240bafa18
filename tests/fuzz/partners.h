/* A neighbour for any shader, so that it can be linked. */
#ifndef DXSPV_TESTS_FUZZ_PARTNERS_H
#define DXSPV_TESTS_FUZZ_PARTNERS_H

#include <dxspv/dxspv.h>

/* The stages point into the struct. */
struct partners {
    dxspv_options options[2];
    dxspv_link_stage stages[2];
    uint32_t count; /* 1 if the shader is alone */
};

/* `choice` is any number. The partner has the same target and state as the shader. */
void choose_partner(const void *code, size_t size, const dxspv_options *options, uint32_t choice,
                    struct partners *partners);

#endif
