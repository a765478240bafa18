/* ProcessVertices: the device runs the vertex shader, and its outputs are repacked here. */
#include "device.h"

#include <math.h>

/* Fixed function computes only the coordinates that the pixel shader declares. */
#define DCL(n) 0x0200001f, 0x80000000, 0xb00f0000 + (n)
/* clang-format off */
static const uint32_t all_coordinates[] = {
    0xffff0200,                         /* ps_2_0 */
    DCL(0), DCL(1), DCL(2), DCL(3), DCL(4), DCL(5), DCL(6), DCL(7),
    0x02000001, 0x800f0800, 0xb0e40000, /* mov oC0, t0 */
    0x0000ffff,
};
/* clang-format on */

struct job {
    const struct state *state;
    const struct declaration *layout;
    bool is_fvf, only_changes;
    const uint8_t *outputs;
    uint8_t *vertices;
    size_t count, output_stride;
};

static void to_screen(const D3DVIEWPORT9 *viewport, float position[4])
{
    float rhw = position[3] = 1 / position[3];
    position[0] = (float)viewport->X + (1 + position[0] * rhw) * (float)viewport->Width / 2;
    position[1] = (float)viewport->Y + (1 - position[1] * rhw) * (float)viewport->Height / 2;
    position[2] = viewport->MinZ + position[2] * rhw * (viewport->MaxZ - viewport->MinZ);
}

static uint8_t to_byte(float value)
{
    return (uint8_t)lrintf(saturate(value) * 255);
}

static bool is_unchanged(const struct state *state, const D3DVERTEXELEMENT9 *element)
{
    if (state->shaders[DXSPV_STAGE_VERTEX])
        return false;
    if (element->Usage == D3DDECLUSAGE_COLOR)
        return !state->render[D3DRS_LIGHTING];
    const uint32_t *stage = state->stages[element->UsageIndex % DXSPV_FIXED_STAGES];
    return element->Usage == D3DDECLUSAGE_TEXCOORD && !stage[D3DTSS_TEXTURETRANSFORMFLAGS] &&
           stage[D3DTSS_TEXCOORDINDEX] == element->UsageIndex;
}

static void store_output(const struct job *job, const dxspv_element *output, size_t place)
{
    bool is_position = !strcmp(output->semantic, "POSITION") && !output->semantic_index;
    const D3DVERTEXELEMENT9 *element = declaration_find(job->layout,
                                                        is_position && job->layout->pretransformed
                                                            ? D3DDECLUSAGE_POSITIONT
                                                            : usage_of_semantic(output->semantic),
                                                        output->semantic_index);
    if (!element || (job->only_changes && is_unchanged(job->state, element)))
        return;
    size_t stride = declaration_stride(job->layout);
    for (size_t i = 0; i < job->count; i++) {
        float lanes[4] = {0, 0, 0, 1};
        uint8_t *to = job->vertices + i * stride + element->Offset;
        memcpy(lanes, job->outputs + i * job->output_stride + place * sizeof(lanes),
               (size_t)__builtin_popcount(output->mask) * sizeof(float));
        if (is_position && (job->is_fvf || job->layout->pretransformed))
            to_screen(&job->state->viewport, lanes);
        if (element->Type == D3DDECLTYPE_D3DCOLOR)
            memcpy(to,
                   (uint8_t[]){to_byte(lanes[2]), to_byte(lanes[1]), to_byte(lanes[0]),
                               to_byte(lanes[3])},
                   4);
        else
            memcpy(to, lanes, (element->Type + 1U) * sizeof(float));
    }
}

static bool can_store(const struct declaration *layout)
{
    bool simple = true;
    for (uint32_t i = 0; i < layout->count; i++)
        simple &= layout->elements[i].Type <= D3DDECLTYPE_D3DCOLOR && !layout->elements[i].Stream;
    return simple;
}

static HRESULT capture(struct device *device, UINT first, UINT count, struct slice *outputs)
{
    struct shader **slot = &device->state.shaders[DXSPV_STAGE_PIXEL], *own = *slot;
    struct shader stand_in = {
        .program = program_for_code(device, all_coordinates, sizeof(all_coordinates))};
    *slot = &stand_in;
    HRESULT status =
        stand_in.program ? capture_vertices(device, first, count, outputs) : E_OUTOFMEMORY;
    *slot = own;
    return status;
}

static HRESULT WINAPI process(struct device *device, UINT from, UINT to, UINT count,
                              struct buffer *buffer, const struct declaration *given, DWORD flags)
{
    LOCK(device);
    if (!buffer || !(given || buffer->desc.FVF))
        return D3DERR_INVALIDCALL;
    const struct declaration *layout =
        given ? given : declaration_for_fvf(device, buffer->desc.FVF);
    if (!layout)
        return E_OUTOFMEMORY;
    if (!device->gpu.has_capture || !can_store(layout)) {
        LOG_MISSING("ProcessVertices without transform feedback, or into packed types,");
        return D3DERR_INVALIDCALL;
    }
    uint32_t stride = declaration_stride(layout);
    if (((uint64_t)to + count) * stride > buffer->desc.Size)
        return D3DERR_INVALIDCALL;

    struct slice outputs = {0};
    void *vertices = NULL;
    HRESULT status = capture(device, from, count, &outputs);
    if (status == D3D_OK)
        status = buffer_lock(buffer, to * stride, 0, &vertices, 0);
    if (status != D3D_OK) {
        gpu_free(&device->gpu, &outputs);
        return FAILED(status) ? status : D3D_OK;
    }
    const dxspv_reflection *reflection =
        device->renderer.stages[DXSPV_STAGE_VERTEX].program->reflection;
    struct job job = {
        &device->state, layout,   !given, flags & D3DPV_DONOTCOPYDATA,
        outputs.data,   vertices, count,  reflection->output_count * sizeof(float[4])};
    for (uint32_t i = 0; i < reflection->output_count; i++)
        store_output(&job, reflection->outputs[i], i);
    gpu_free(&device->gpu, &outputs);
    return buffer_unlock(buffer);
}

void install_process_methods(void)
{
    INSTALL(ProcessVertices, process);
}
