#include "bytecode/sm1/semantics.h"

#include "bytecode/sm1/opcodes.h"

static const struct sm1_semantic d3d8_inputs[D3D8_INPUT_COUNT] = {
    {SM1_USAGE_POSITION, 0}, {SM1_USAGE_BLENDWEIGHT, 0}, {SM1_USAGE_BLENDINDICES, 0},
    {SM1_USAGE_NORMAL, 0},   {SM1_USAGE_PSIZE, 0},       {SM1_USAGE_COLOR, 0},
    {SM1_USAGE_COLOR, 1},    {SM1_USAGE_TEXCOORD, 0},    {SM1_USAGE_TEXCOORD, 1},
    {SM1_USAGE_TEXCOORD, 2}, {SM1_USAGE_TEXCOORD, 3},    {SM1_USAGE_TEXCOORD, 4},
    {SM1_USAGE_TEXCOORD, 5}, {SM1_USAGE_TEXCOORD, 6},    {SM1_USAGE_TEXCOORD, 7},
    {SM1_USAGE_POSITION, 1}, {SM1_USAGE_NORMAL, 1},
};

static uint8_t usage_of(uint32_t file)
{
    switch (file) {
    case FILE_TEXTURE:
    case FILE_VERTEX_TEXCOORD: return SM1_USAGE_TEXCOORD;
    case FILE_POSITION: return SM1_USAGE_POSITION;
    case FILE_FOG: return SM1_USAGE_FOG;
    case FILE_POINT_SIZE: return SM1_USAGE_PSIZE;
    case FILE_DEPTH: return SM1_USAGE_DEPTH;
    default: return SM1_USAGE_COLOR;
    }
}

struct sm1_semantic sm1_implied_semantic(dxspv_stage stage, uint32_t file, uint32_t index)
{
    if (file == FILE_INPUT && stage == DXSPV_STAGE_VERTEX)
        return d3d8_inputs[index];
    return (struct sm1_semantic){usage_of(file), (uint8_t)index};
}
