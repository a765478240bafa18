/* dxspv_translate: decode, translate, emit. */
#include "api/options.h"
#include "api/shader.h"
#include "translate/fixed/fixed.h"

struct request {
    const void *code;
    size_t size;
    const dxspv_options *options;
    dxspv_shader **shader;
};

static uint32_t spirv_version(dxspv_target target)
{
    static const uint8_t minors[] = {
        [DXSPV_TARGET_VULKAN_1_0] = 0, [DXSPV_TARGET_VULKAN_1_1] = 3, [DXSPV_TARGET_VULKAN_1_2] = 5,
        [DXSPV_TARGET_VULKAN_1_3] = 6, [DXSPV_TARGET_OPENGL_4_5] = 0,
    };
    return SPIRV_VERSION((uint32_t)minors[target]);
}

static void serve(struct task *task, void *argument)
{
    const struct request *request = argument;
    if (!request->shader || (!request->code && request->size))
        task_fail(task, DXSPV_ERROR_INVALID_ARGUMENT, "code and shader must not be NULL");

    dxspv_options options;
    struct program program;
    struct translation translation;
    struct spirv_module module;
    accept_options(task, request->options, &options);
    if (is_fixed_key(request->code, request->size)) {
        translate_fixed(&translation, task, request->code, request->size, &program, &options);
    } else {
        program_decode(task, request->code, request->size, &program);
        if (options.pass_through)
            describe_pass_through(task, options.pass_through, &program);
        translate(&translation, task, &program, &options);
    }
    spirv_emit(&translation.ir, spirv_version(options.target), &module);
    *request->shader = shader_create(&translation, &module);
}

dxspv_result dxspv_translate(dxspv_context *context, const void *code, size_t size,
                             const dxspv_options *options, dxspv_shader **shader)
{
    if (shader)
        *shader = NULL;
    return context_run(context, serve, &(struct request){code, size, options, shader});
}
