/* The translators that the benchmark compares, behind one interface. */
#ifndef DXSPV_BENCH_TRANSLATORS_H
#define DXSPV_BENCH_TRANSLATORS_H

#include <dxspv/dxspv.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum family {
    FAMILY_SM1,
    FAMILY_SM4,
    FAMILY_COUNT
};

/* A copy of what a translator made; free the words. */
struct module {
    uint32_t *words;
    size_t word_count;
};

void keep_module(struct module *module, const void *words, size_t word_count);

/* With dxspv. Each of the pointers but `code` may be NULL. */
bool translate_with(dxspv_context *context, const dxspv_options *options, const void *code,
                    size_t size, struct module *module);

struct translator {
    const char *name;
    /* Translates and releases the result. `module` is NULL while the clock runs. */
    bool (*translate)(const void *code, size_t size, struct module *module);
};

#define MAX_TRANSLATORS 5

/* The peer, then ours with default options and no context, then our variants. */
struct lineup {
    const char *title;
    const struct translator *translators;
    size_t count;
};

enum {
    PEER,
    OURS
};

extern const struct lineup lineups[FAMILY_COUNT];

#endif
