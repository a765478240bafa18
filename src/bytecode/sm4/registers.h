/* The register files of shader models 4 and 5.
 *
 * Indices, where * marks those that may be relative, and the first capital is the one that
 * program.register_counts counts (for a relative index, its constant part):
 *
 *   r#, m#, l#, fb#, g#     [N]
 *   o#, vpc#, this          [N*]
 *   icb                     [vector*]
 *   v#                      [N*], or [vertex*][N*] in a geometry or a hull shader
 *   vicp, vocp              [point*][N*]
 *   x#                      [N][element*]
 *   fp#                     [N][element*]
 *   s#, t#, u#              [N*], or in 5.1 [N][register*]
 *   cb#                     [N*][vector*], or in 5.1 [N][register*][vector*]
 *
 * Before 5.1, only a shader that declares an interface has a relative cb#, s# or t#. In a
 * declaration nothing is relative, and the vertex or point is how many there are. The counted
 * index is below the file's limit, but for a varying's that is relative, for r# and x#, and for a
 * cb#, s#, t#, u# or g# that does not exist, which has the limit itself and is never declared.
 * A constant vertex or point is below 32. Elements, vectors and 5.1's registers can be anything.
 * The counts include what declarations name: dcl_temps, and the whole of an index range or an
 * interface array. */
#ifndef DXSPV_BYTECODE_SM4_REGISTERS_H
#define DXSPV_BYTECODE_SM4_REGISTERS_H

#include "bytecode/sm4/opcodes.h"

enum {
    SM4_MAX_TEMPS = 4096,               /* r#, and the elements of one x# */
    SM4_TEMP_CAPACITY = 65536,          /* of r# and of x#, in a shader that breaks that rule */
    SM4_MAX_INDEXABLE_ELEMENTS = 65536, /* of all x# together */
    SM4_MAX_VARYINGS = 32,
    SM4_MAX_RENDER_TARGETS = 8,
    SM4_MAX_CONTROL_POINTS = 32,
    SM4_MAX_STREAMS = 4,
    SM4_MAX_RANGES = 65536, /* of each kind, in 5.1 */
    SM4_MAX_SUBROUTINES = 65536,
    SM4_MAX_INTERFACES = 253,
    SM4_MAX_SHARED_BYTES = 32768,
};

/* Where a file can stand. */
enum {
    SM4_USE_READ = 1 << 0,
    SM4_USE_WRITE = 1 << 1,
    SM4_USE_INPUT = 1 << 2,  /* in dcl_input */
    SM4_USE_OUTPUT = 1 << 3, /* in dcl_output */
    SM4_USE_RANGE = 1 << 4,  /* in dcl_indexrange */
};

struct sm4_file_info {
    const char *name; /* in assembly; NULL for a file of shader models 1 to 3 */
    uint32_t limit;   /* of the counted index, before 5.1; 0 if none is counted */
    uint8_t type;     /* in an operand token */
    uint8_t index_count;
    uint8_t relative; /* bit n is set if index n may be relative */
    uint8_t uses;     /* SM4_USE_* */
    uint8_t stages;   /* SM4_IN_* */
    /* enum sm4_selection: how fxc encodes it when assembly names no lanes. */
    uint8_t bare_selection, declared_selection;
};

extern const struct sm4_file_info sm4_files[FILE_COUNT];

#define SM4_OPERAND_TYPE_COUNT 43

/* By an operand token's type; FILE_NONE for those that no shader uses. */
extern const uint8_t sm4_file_of_type[SM4_OPERAND_TYPE_COUNT];

static inline bool sm4_is_descriptor(uint32_t file)
{
    return file == FILE_CONSTANT_BUFFER || file == FILE_SAMPLER || file == FILE_RESOURCE ||
           file == FILE_UAV;
}

static inline bool sm4_is_immediate(uint32_t file)
{
    return file == FILE_IMMEDIATE || file == FILE_IMMEDIATE_DOUBLE;
}

static inline bool sm4_is_relative(const struct operand *operand, uint32_t which)
{
    return operand->relative && operand->relative[which].file != FILE_NONE;
}

/* How many of an immediate's words are encoded. */
static inline uint32_t sm4_immediate_words(const struct operand *immediate)
{
    if (immediate->selection != SM4_SELECT_SCALAR)
        return 4;
    return immediate->file == FILE_IMMEDIATE ? 1 : 2;
}

/* The register number of a v#, o#, vicp, vocp or vpc#, which is its last index. */
static inline uint32_t sm4_varying_index(const struct operand *operand)
{
    return operand->index[operand->index_count - 1];
}

#endif
