/* Sends every float, or every nth, through rcp and rsq. A pixel shader reads them from a texture,
 * four to a texel, and writes each function's results to a target of its own. */
#include "cli/batch/progress.h"
#include "cli/commands/verify/tally.h"
#include "cli/commands/verify/verify.h"
#include "cli/output/message.h"

#include <math.h>
#include <stdlib.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

/* Powers of two, so that interpolation finds each texel's centre exactly. */
#define TILE_WIDTH 1024
#define MAX_TILE_HEIGHT 256
#define INPUTS_PER_ROW ((size_t)TILE_WIDTH * 4)

struct sweep_shader {
    const char *model, *assembly;
    const char *coordinates, *output; /* register files */
    enum function functions[2];
    uint32_t function_count;
};

static const struct sweep_shader d3d9_shader = {
    "SM1-3",
    "ps_2_0\n dcl t0.xy\n dcl_2d s0\n texld r0, t0, s0\n"
    "rcp r1.x, r0.x\n rcp r1.y, r0.y\n rcp r1.z, r0.z\n rcp r1.w, r0.w\n mov oC0, r1\n"
    "rsq r1.x, r0.x\n rsq r1.y, r0.y\n rsq r1.z, r0.z\n rsq r1.w, r0.w\n mov oC1, r1\n",
    "t",
    "oC",
    {D3D9_RCP, D3D9_RSQ},
    2,
};

static const struct sweep_shader d3d10_shader = {
    "SM4/5",
    "ps_4_0\n dcl_sampler s0, mode_default\n"
    "dcl_resource_texture2d (float,float,float,float) t0\n"
    "dcl_input_ps linear v0.xy\n dcl_output o0.xyzw\n dcl_temps 1\n"
    "sample r0.xyzw, v0.xyxx, t0.xyzw, s0\n rsq o0.xyzw, r0.xyzw\n ret\n",
    "v",
    "o",
    {D3D10_RSQ},
    1,
};

struct sweep {
    const struct sweep_shader *shader;
    dxspv_float_profile profile;
    struct tally tallies[2];
};

struct tile {
    uint32_t *inputs;
    uint32_t height;
    size_t count; /* what follows them is left over from an earlier tile */
};

static bool sweep_tile(const struct verifier *verifier, struct sweep *sweep,
                       const struct tile *tile)
{
    const struct sweep_shader *shader = sweep->shader;
    float step_x = 1.0F / TILE_WIDTH, step_y = 1.0F / (float)tile->height;
    struct harness_value coordinates = {
        .name = harness_register_named(shader->coordinates, 0),
        .bits = {float_to_bits(step_x / 2), float_to_bits(step_y / 2)},
        .step_x = {step_x, 0},
        .step_y = {0, step_y},
    };
    struct harness_resource texture = {
        .dimension = DXSPV_DIMENSION_2D,
        .format = HARNESS_RGBA32_FLOAT,
        .width = TILE_WIDTH,
        .height = tile->height,
        .data = tile->inputs,
        .size = tile->height * INPUTS_PER_ROW * sizeof(uint32_t),
    };
    struct harness_job job = {
        .values = &coordinates,
        .value_count = 1,
        .resources = &texture,
        .resource_count = 1,
        .width = TILE_WIDTH,
        .height = tile->height,
    };
    struct harness_result result;
    bool has_run =
        verifier_run(verifier, &job, DXSPV_STAGE_PIXEL, shader->assembly, sweep->profile, &result);
    for (uint32_t i = 0; has_run && i < shader->function_count; i++) {
        const uint32_t *results = verifier_output(&result, shader->output, i);
        has_run = results != NULL;
        if (results)
            tally_add(&sweep->tallies[i], tile->inputs, results, tile->count);
    }
    harness_result_release(&result);
    return has_run;
}

/* Every tile frees what the next one allocates. If that went back to the system each time, page
 * faults would take as long as the sweep itself. */
static void keep_freed_memory(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 256 << 20);
#endif
}

static bool sweep_everything(const struct verifier *verifier, struct sweep *sweeps, size_t count)
{
    uint32_t stride = max_u32(verifier->settings->stride, 1);
    uint64_t total = (uint64_t)(UINT32_MAX / stride) + 1;
    struct tile tile = {.height = 1};
    while (tile.height < MAX_TILE_HEIGHT && tile.height * INPUTS_PER_ROW < total)
        tile.height *= 2;
    size_t capacity = tile.height * INPUTS_PER_ROW;
    tile.inputs = allocate(capacity, sizeof(uint32_t));

    keep_freed_memory();
    struct progress progress = progress_start(false);
    bool has_run = true;
    for (uint64_t done = 0; has_run && done < total; done += tile.count) {
        progress_show(&progress, (double)done / (double)total, "of the floats");
        tile.count = total - done < capacity ? (size_t)(total - done) : capacity;
        for (size_t i = 0; i < tile.count; i++)
            tile.inputs[i] = (uint32_t)(done + i) * stride;
        for (size_t i = 0; has_run && i < count; i++)
            has_run = sweep_tile(verifier, &sweeps[i], &tile);
    }
    progress_clear(&progress);
    free(tile.inputs);
    return has_run;
}

static json_object *new_formatted(char *text)
{
    json_object *value = new_text(text);
    free(text);
    return value;
}

static void report_tally(struct verifier *verifier, const struct sweep *sweep,
                         const struct tally *tally, json_object *rows)
{
    bool has_passed = tally->wrong_specials + tally->over_bound == 0;
    bool is_named = tally->function != D3D10_RSQ || sweep->profile == DXSPV_FLOAT_NONE;
    json_object *row = new_object();
    put(row, "model", new_text(sweep->shader->model));
    put(row, "float", new_text(is_named ? name_of(float_profile_names, sweep->profile) : NULL));
    put(row, "sweep", new_text(tally->function == D3D9_RCP ? "rcp" : "rsq"));
    put(row, "inputs", new_number(tally->inputs));
    put(row, "wrong_specials", new_number(tally->wrong_specials));
    put(row, "over_bound", new_number(tally->over_bound));
    put(row, "worst_error", new_formatted(format_text("2^%.2f", log2(tally->worst_error))));
    put(row, "worst_input", new_formatted(format_text("0x%08x", tally->worst_input)));
    put(row, "bound", new_formatted(format_text("2^%d", tally_bound_exponent(tally))));
    put(row, "first_wrong",
        has_passed ? NULL
                   : new_formatted(format_text("0x%08x gave 0x%08x", tally->first_wrong_input,
                                               tally->first_wrong_result)));
    verifier_judge(verifier, rows, row, has_passed);
}

static struct sweep plan_sweep(const struct sweep_shader *shader, dxspv_float_profile profile)
{
    struct sweep sweep = {shader, profile};
    for (uint32_t i = 0; i < shader->function_count; i++)
        sweep.tallies[i] = (struct tally){shader->functions[i], standard_for(profile)};
    return sweep;
}

bool verify_sweeps(struct verifier *verifier, json_object *rows)
{
    dxspv_float_profile chosen = verifier->settings->options.float_profile;
    dxspv_float_profile first = chosen ? chosen : DXSPV_FLOAT_D3D9;
    struct sweep sweeps[3];
    size_t count = 0;
    sweeps[count++] = plan_sweep(&d3d9_shader, first);
    if (!chosen)
        sweeps[count++] = plan_sweep(&d3d9_shader, DXSPV_FLOAT_D3D8);
    sweeps[count++] = plan_sweep(&d3d10_shader, first);
    if (!sweep_everything(verifier, sweeps, count))
        return false;
    for (size_t i = 0; i < count; i++)
        for (uint32_t j = 0; j < sweeps[i].shader->function_count; j++)
            report_tally(verifier, &sweeps[i], &sweeps[i].tallies[j], rows);
    return true;
}
