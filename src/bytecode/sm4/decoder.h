/* What the parts of the token decoder share. */
#ifndef DXSPV_BYTECODE_SM4_DECODER_H
#define DXSPV_BYTECODE_SM4_DECODER_H

#include "bytecode/sm4/container.h"
#include "bytecode/sm4/encoding.h"

#define FILE_BIT(file) (1ULL << (file))

_Static_assert(FILE_COUNT <= 64, "sets of files are 64 bits");

/* An if, a loop or a switch that is still open. */
struct open_block {
    uint16_t opcode;
    bool has_alternative; /* an else or a default */
    uint32_t first_case;
    uint32_t start; /* the index of its first instruction */
};

/* The main program, a phase or a subroutine. */
struct routine {
    uint32_t start; /* the index of its first instruction */
    uint32_t first_call;
    uint32_t depth; /* of its own flow control */
};

struct call_site {
    uint32_t instruction, depth;
};

struct decoder {
    struct task *task;
    struct program *program;
    const uint8_t *next, *end; /* within the instruction under way */
    uint32_t stage_bit;
    bool has_ranges;
    uint8_t input_index_count;
    uint64_t files_out_of_phase;

    /* Declarations. */
    uint32_t declared;  /* a bit for each required setting that has been seen */
    uint32_t *literals; /* of the instruction under way */
    bool is_void;       /* the declaration under way names a register that does not exist */
    /* For each file up to u#, which of the first registers are declared so far. */
    uint64_t declared_registers[FILE_UAV + 1];
    bool may_lack_declarations;
    uint32_t shared_bytes, indexable_elements;

    /* Flow control. `blocks` is the caller's, so that it need not be zeroed. */
    struct open_block *blocks;
    uint32_t depth, deepest, loop_count, switch_count;
    uint32_t phase; /* its opcode, or 0 */
    bool in_subroutine;
    LIST(uint32_t) cases; /* the values of all open switches */
    /* Only shaders with subroutines or calls pay for these. */
    LIST(struct routine) routines;
    LIST(struct call_site) calls;
    uint32_t routine_start, routine_first_call;
    bool has_linkage;
};

static inline uint32_t decoder_take(struct decoder *decoder)
{
    if (decoder->next == decoder->end)
        task_reject(decoder->task, "the instruction is too short for its operands");
    decoder->next += 4;
    return load_u32(decoder->next - 4);
}

static inline void decoder_locate(struct decoder *decoder, const struct instruction *instruction)
{
    task_locate(decoder->task, instruction->offset, sm4_opcodes[instruction->opcode].mnemonic);
}

static inline bool decoder_has_seen(const struct decoder *decoder, uint32_t file, uint32_t index)
{
    return index < 64 && decoder->declared_registers[file] >> index & 1;
}

static inline void decoder_note_declared(struct decoder *decoder, uint32_t file, uint32_t index)
{
    if (file <= FILE_UAV && index < 64)
        decoder->declared_registers[file] |= 1ULL << index;
}

/* How many registers of the file this shader has. */
uint32_t decoder_limit(const struct decoder *decoder, uint32_t file);
/* Checks that the shader can have this register, and counts it. */
void decoder_count_register(struct decoder *decoder, uint32_t file, uint32_t index);

/* instructions.c */
void decode_instructions(struct decoder *decoder, const struct chunk *chunk);

/* operands.c */
void decode_operands(struct decoder *decoder, const struct sm4_opcode_info *info,
                     struct operand *operands);

/* declarations.c */
void check_declaration(struct decoder *decoder, struct instruction *declaration);
/* With float in the place of any that is unknown. */
uint32_t known_return_types(struct decoder *decoder, uint32_t return_types);
/* Adds to the elements of all x#. */
void decoder_count_elements(struct decoder *decoder, uint32_t count);
void check_required_declarations(struct decoder *decoder);

/* flow.c. `index` is the instruction's. */
void check_flow(struct decoder *decoder, struct instruction *instruction, uint32_t index);
_Noreturn void refuse_nesting(struct task *task);
void finish_routine(struct decoder *decoder, uint32_t end);

/* implied.c: fills program->implied. */
void imply_declarations(struct decoder *decoder);

/* calls.c: fills the program's tables of labels and interfaces, and checks every call. */
void link_calls(struct decoder *decoder);

#endif
