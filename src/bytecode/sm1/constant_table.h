/* CTAB: the names and types that the HLSL compiler leaves in a comment. */
#ifndef DXSPV_BYTECODE_SM1_CONSTANT_TABLE_H
#define DXSPV_BYTECODE_SM1_CONSTANT_TABLE_H

#include "util/task.h"

#include <dxspv/reflection.h>

/* Zeroed, it is empty. */
struct constant_table {
    const dxspv_constant *constants;
    uint32_t count;
    /* The table with a 0 after it, which the constants point into. */
    const char *copy;
    uint32_t size;
};

/* A constant's type, or a member's. */
struct constant_type {
    dxspv_scalar_type scalar;
    uint32_t rows, columns, elements;
    bool column_major;
    uint32_t member_count, members;
};

/* What follows the tag in the first comment that has it, among those that follow the version token
 * at `bytes`. NULL if there is none. */
const uint8_t *find_leading_comment(const uint8_t *bytes, uint32_t size, const char *tag,
                                    uint32_t *comment_size);

/* `bytes` are what follows "CTAB". False, with `table` untouched, if they are damaged. */
bool constant_table_read(struct task *task, const uint8_t *bytes, uint32_t size,
                         struct constant_table *table);

struct constant_type constant_table_type(const struct constant_table *table, uint32_t constant);

/* False if the member lies outside the table. */
bool constant_table_member(const struct constant_table *table, const struct constant_type *owner,
                           uint32_t index, struct constant_type *member);

#endif
