#include "partners.h"

#include "bytecode/program.h"

#include <dxspv/assembly.h>

#include <stdlib.h>

#define STAGE(name) (1U << DXSPV_STAGE_##name)
#define AFTER_VERTEX (STAGE(HULL) | STAGE(GEOMETRY) | STAGE(PIXEL))
#define BEFORE_PIXEL (STAGE(VERTEX) | STAGE(DOMAIN) | STAGE(GEOMETRY))
#define PATCHES "dcl_input_control_point_count 3\n dcl_tessellator_domain domain_tri\n"

static struct {
    uint32_t precedes, follows; /* a bit for each stage */
    const char *text;
    dxspv_blob *code;
} candidates[] = {
    {0},
    {AFTER_VERTEX, 0, "vs_1_1\n mov oPos, v0\n mov oD1, v1\n mov oT0.xy, v1\n mov oFog, v1.x"},
    {AFTER_VERTEX, 0,
     "vs_4_0\n dcl_input v0\n dcl_output_siv o0, position\n dcl_output o1.yz\n mov o0, v0\n"
     "mov o1.yz, v0\n ret"},
    {STAGE(DOMAIN), 0,
     "hs_5_0\n hs_decls\n" PATCHES "dcl_output_control_point_count 3\n"
     "dcl_tessellator_partitioning partitioning_pow2\n"
     "dcl_tessellator_output_primitive output_point\n"
     "hs_fork_phase\n dcl_input vocp[3][1].z\n dcl_output o0.y\n mov o0.y, vocp[2][1].z\n ret"},
    {0, STAGE(HULL),
     "ds_5_0\n" PATCHES "dcl_input vicp[3][0].xyz\n dcl_input vpc0\n dcl_output o0\n"
     "add o0, vicp[1][0].xyzx, vpc0\n ret"},
    {0, STAGE(VERTEX) | STAGE(DOMAIN),
     "gs_4_0\n dcl_input_siv v[1][0], position\n dcl_input v[1][1].xw\n dcl_inputprimitive point\n"
     "dcl_outputtopology pointlist\n dcl_output o0\n dcl_maxout 1\n"
     "add o0, v[0][0], v[0][1].xwxw\n emit\n ret"},
    {0, BEFORE_PIXEL,
     "ps_3_0\n dcl_color v0\n dcl_texcoord1_centroid v1.xy\n dcl_fog v1.w\n dcl_normal v2\n"
     "dcl_psize v3.xy\n mad r0, v0, v1.xyww, v2\n add oC0, r0, v3.xyxy"},
    {0, BEFORE_PIXEL,
     "ps_4_1\n dcl_input_ps linear sample v0.xyz\n dcl_input_ps constant v1.xy\n"
     "dcl_input_ps linear v2\n dcl_output o0\n mad o0, v0.xyzx, v1.xyxy, v2\n ret"},
};

struct decoding {
    dxspv_link_stage stage;
    struct program program;
};

static void decode(struct task *task, void *argument)
{
    struct decoding *decoding = argument;
    program_decode(task, decoding->stage.code, decoding->stage.size, &decoding->program);
}

/* What does not decode counts as a pixel shader. */
static uint32_t stage_bit(const void *code, size_t size)
{
    struct task task = {0};
    struct decoding decoding = {{code, size}};
    bool decodes = task_run(&task, decode, &decoding) == DXSPV_OK;
    arena_release(&task.arena);
    return decodes ? 1U << decoding.program.stage : STAGE(PIXEL);
}

void choose_partner(const void *code, size_t size, const dxspv_options *options, uint32_t choice,
                    struct partners *partners)
{
    uint32_t stage = stage_bit(code, size), i = choice % COUNT_OF(candidates);
    while (i && !((candidates[i].precedes | candidates[i].follows) & stage))
        i--;
    uint32_t own = (candidates[i].precedes & stage) != 0;
    *partners = (struct partners){.count = i ? 2 : 1};
    partners->options[own] = *options;
    partners->stages[own] = (dxspv_link_stage){code, size, &partners->options[own]};
    if (!i)
        return;

    const char *text = candidates[i].text;
    if (!candidates[i].code && dxspv_assemble(NULL, text, strlen(text), NULL, &candidates[i].code))
        abort();
    dxspv_link_stage *partner = &partners->stages[!own];
    partner->code = dxspv_blob_data(candidates[i].code, &partner->size);
    partner->options = &partners->options[!own];
    *partner->options = (dxspv_options){.target = options->target,
                                        .d3d9_specialize = options->d3d9_specialize,
                                        .d3d9_state = options->d3d9_state};
}
