#include "api/feature_table.h"

#include <stdio.h>

/* A column's entries become one string, which the first of them ends. */
#define CORE(field) #field "\0"
#define SINCE(minor, field) #field "\0"
#define FIELD(tag, name, field) #field "\0"
#define FIELDS(tag, name, field, bits) #field " and its kin\0"
#define EXTENSION(name) name "\0"
#define POSITIVE(limit) #limit
#define ROBUST_CONTEXT "robust access"
#define ALWAYS ""
#define NEVER ""

static const struct {
    uint32_t bit;
    const char *word, *vulkan, *opengl;
} rows[] = {
#define X(name, bit, word, vulkan, opengl) {bit, word, vulkan, opengl},
    FEATURE_TABLE(X)
#undef X
};

struct feature_text describe_features(dxspv_features features, bool for_opengl)
{
    struct feature_text list = {""};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        if (!(features >> rows[i].bit & 1))
            continue;
        const char *need = for_opengl ? rows[i].opengl : rows[i].vulkan;
        size_t length = strlen(list.text);
        snprintf(list.text + length, sizeof(list.text) - length, *need ? "%s%s (%s)" : "%s%s%s",
                 length ? ", " : "", rows[i].word, need);
    }
    return list;
}
