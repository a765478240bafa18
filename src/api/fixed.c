/* The entry points of <dxspv/fixed.h>. */
#include "translate/fixed/device.h"
#include "util/float_mode.h"
#include "util/sized.h"

FIRST_SIZE(dxspv_fixed_device, viewport, 128, 76);

static bool accept_device(const dxspv_fixed_device *given, dxspv_fixed_device *device)
{
    return ACCEPT_SIZED(dxspv_fixed_device, device, given) && device->render_states &&
           device->stage_states && (device->elements || !device->element_count) &&
           (device->lights || !device->light_count);
}

dxspv_result dxspv_fixed_make_key(const dxspv_fixed_device *device, dxspv_stage stage,
                                  dxspv_fixed_key *key)
{
    dxspv_fixed_device accepted;
    if (!accept_device(device, &accepted) || !key || (uint32_t)stage > DXSPV_STAGE_PIXEL)
        return DXSPV_ERROR_INVALID_ARGUMENT;
    struct fixed_key made = {.stage = (uint8_t)stage, .bytes = {0}};
    memcpy(made.magic, FIXED_KEY_MAGIC, sizeof(made.magic));
    struct float_mode callers_mode = float_mode_reset();
    if (stage == DXSPV_STAGE_VERTEX)
        fixed_make_vertex_key(&accepted, &made.vertex);
    else
        fixed_make_pixel_key(&accepted, &made.pixel);
    float_mode_restore(callers_mode);
    memcpy(key, &made, sizeof(made));
    return DXSPV_OK;
}

dxspv_result dxspv_fixed_pack(const dxspv_fixed_device *device, const dxspv_fixed_key *key,
                              void *buffer, size_t size)
{
    dxspv_fixed_device accepted;
    struct fixed_key given;
    if (!accept_device(device, &accepted) || !key || (!buffer && size))
        return DXSPV_ERROR_INVALID_ARGUMENT;
    memcpy(&given, key, sizeof(given));
    if (fixed_key_fault(&given))
        return DXSPV_ERROR_INVALID_ARGUMENT;
    struct float_mode callers_mode = float_mode_reset();
    fixed_pack(&accepted, &given, buffer, size);
    float_mode_restore(callers_mode);
    return DXSPV_OK;
}

dxspv_result dxspv_d3d9_fill_state(const dxspv_fixed_device *device, dxspv_d3d9_state *state)
{
    dxspv_fixed_device accepted;
    if (!accept_device(device, &accepted) || !state)
        return DXSPV_ERROR_INVALID_ARGUMENT;
    struct float_mode callers_mode = float_mode_reset();
    fixed_fill_state(&accepted, state);
    float_mode_restore(callers_mode);
    return DXSPV_OK;
}

dxspv_result dxspv_d3d9_fill_uniforms(const dxspv_fixed_device *device,
                                      dxspv_d3d9_vertex_uniforms *vertex,
                                      dxspv_d3d9_pixel_uniforms *pixel)
{
    dxspv_fixed_device accepted;
    if (!accept_device(device, &accepted))
        return DXSPV_ERROR_INVALID_ARGUMENT;
    struct float_mode callers_mode = float_mode_reset();
    if (vertex)
        fixed_fill_vertex_uniforms(&accepted, vertex);
    if (pixel)
        fixed_fill_pixel_uniforms(&accepted, pixel);
    float_mode_restore(callers_mode);
    return DXSPV_OK;
}

struct request {
    const void *tokens;
    size_t size;
    dxspv_d3d8_declaration *declaration;
};

static void serve(struct task *task, void *argument)
{
    const struct request *request = argument;
    if (!request->declaration || !request->tokens)
        task_fail(task, DXSPV_ERROR_INVALID_ARGUMENT, "tokens and declaration must not be NULL");
    memset(request->declaration, 0, sizeof(*request->declaration));
    read_d3d8_declaration(task, request->tokens, request->size, request->declaration);
}

dxspv_result dxspv_d3d8_read_declaration(dxspv_context *context, const void *tokens, size_t size,
                                         dxspv_d3d8_declaration *declaration)
{
    struct task silent = {0};
    struct request request = {tokens, size, declaration};
    dxspv_result result = task_run(context ? &context->task : &silent, serve, &request);
    if (result != DXSPV_OK && declaration)
        memset(declaration, 0, sizeof(*declaration));
    return result;
}
