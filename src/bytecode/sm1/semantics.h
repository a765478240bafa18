/* What a register carries when no dcl names a usage for it. */
#ifndef DXSPV_BYTECODE_SM1_SEMANTICS_H
#define DXSPV_BYTECODE_SM1_SEMANTICS_H

#include "bytecode/program.h"

/* A vertex declaration can name v16, which only the fixed pipeline reads. */
#define D3D8_INPUT_COUNT 17

struct sm1_semantic {
    uint8_t usage; /* enum sm1_usage */
    uint8_t index;
};

/* A vertex shader's inputs have DirectX 8's fixed meanings. */
struct sm1_semantic sm1_implied_semantic(dxspv_stage stage, uint32_t file, uint32_t index);

#endif
