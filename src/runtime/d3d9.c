/* Direct3D 9's constants and state, as a translated shader reads them. */
#include "util/common.h"

#include <dxspv/runtime.h>

#define REGISTER_SIZE 16U
#define WORD_OF_REGISTERS ((size_t)32 * REGISTER_SIZE)
#define STATE_WORDS (sizeof(dxspv_d3d9_state) / sizeof(uint32_t))

static bool is_used(const dxspv_binding *binding, uint32_t index)
{
    return binding->used_registers[index / 32] >> index % 32 & 1;
}

/* Wrappers come here at every draw, so it copies in fixed sizes: one register, or 32 of the
 * hundreds that a relative read uses. */
static size_t pack_registers(const dxspv_binding *binding, const void *registers, uint32_t given,
                             char *buffer)
{
    const char *values = registers;
    size_t written = 0;
    for (uint32_t first = 0; first < binding->size / REGISTER_SIZE; first += 32) {
        uint32_t left = binding->used_registers[first / 32];
        size_t offset = (size_t)first * REGISTER_SIZE;
        if (left == UINT32_MAX && first + 32 <= given) {
            memcpy(buffer + offset, values + offset, WORD_OF_REGISTERS);
            written += WORD_OF_REGISTERS;
            continue;
        }
        for (; left; left &= left - 1, written += REGISTER_SIZE) {
            uint32_t index = first + lowest_bit(left);
            offset = (size_t)index * REGISTER_SIZE;
            if (index < given)
                memcpy(buffer + offset, values + offset, REGISTER_SIZE);
            else
                memset(buffer + offset, 0, REGISTER_SIZE);
        }
    }
    return written;
}

static size_t pack_booleans(const dxspv_binding *binding, const dxspv_d3d9_constants *constants,
                            char *buffer)
{
    for (uint32_t offset = 0; offset < binding->size; offset += sizeof(uint32_t)) {
        uint32_t first = offset * 8;
        uint32_t word = 0;
        for (uint32_t i = first; i < min_u32(first + 32, constants->boolean_count); i++)
            word |= (uint32_t)(constants->booleans[i] != 0) << i % 32;
        memcpy(buffer + offset, &word, sizeof(word));
    }
    return binding->size;
}

size_t dxspv_d3d9_pack(const dxspv_binding *binding, const dxspv_d3d9_constants *constants,
                       void *buffer)
{
    switch (binding->kind) {
    case DXSPV_BINDING_D3D9_FLOATS:
        return pack_registers(binding, constants->floats, constants->float_count, buffer);
    case DXSPV_BINDING_D3D9_INTEGERS:
        return pack_registers(binding, constants->integers, constants->integer_count, buffer);
    case DXSPV_BINDING_D3D9_BOOLEANS: return pack_booleans(binding, constants, buffer);
    case DXSPV_BINDING_D3D9_UNIFORMS:
        if (constants->uniforms)
            memcpy(buffer, constants->uniforms, binding->size);
        else
            memset(buffer, 0, binding->size);
        return binding->size;
    default: return 0;
    }
}

int dxspv_d3d9_reads(const dxspv_binding *binding, uint32_t first_register, uint32_t register_count)
{
    if (!binding->used_registers)
        return 0;
    uint32_t count = binding->kind == DXSPV_BINDING_D3D9_BOOLEANS ? binding->size * 8
                                                                  : binding->size / REGISTER_SIZE;
    for (uint32_t i = first_register; i < count && i - first_register < register_count; i++) {
        if (is_used(binding, i))
            return 1;
    }
    return 0;
}

void dxspv_d3d9_specialize(const dxspv_shader *shader, const dxspv_d3d9_state *state,
                           dxspv_specialization *specialization)
{
    const dxspv_reflection *reflection = dxspv_shader_reflection(shader);
    memset(specialization, 0, sizeof(*specialization));
    if (!state || reflection->major >= 4)
        return;

    uint32_t words[STATE_WORDS];
    memcpy(words, state, sizeof(words));
    for (uint32_t id = 0; id < STATE_WORDS; id++) {
        if (reflection->specialization_ids >> id & 1) {
            specialization->ids[specialization->count] = id;
            specialization->values[specialization->count++] = words[id];
        }
    }
}
