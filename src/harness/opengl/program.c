/* Links programs, and keeps the last few: tests run one shader on many inputs. */
#include "harness/opengl/context.h"

#include <stdlib.h>

static void delete_shader(GLsizei count, const GLuint *names)
{
    (void)count;
    glDeleteShader(*names);
}

/* For the modules that the harness has written or changed. */
static GLuint compile_words(struct context *context, GLenum type, struct module module,
                            const dxspv_specialization *constants)
{
    GLuint shader = context_adopt(context, glCreateShader(type), delete_shader);
    glShaderBinary(1, &shader, GL_SHADER_BINARY_FORMAT_SPIR_V, module.words,
                   (GLsizei)(module.word_count * sizeof(uint32_t)));
    context->specialize(shader, "main", constants->count, constants->ids, constants->values);
    return shader;
}

static GLuint compile(struct context *context, dxspv_stage which)
{
    static const GLenum types[HARNESS_STAGE_COUNT] = {
        [DXSPV_STAGE_VERTEX] = GL_VERTEX_SHADER,
        [DXSPV_STAGE_PIXEL] = GL_FRAGMENT_SHADER,
        [DXSPV_STAGE_GEOMETRY] = GL_GEOMETRY_SHADER,
        [DXSPV_STAGE_HULL] = GL_TESS_CONTROL_SHADER,
        [DXSPV_STAGE_DOMAIN] = GL_TESS_EVALUATION_SHADER,
        [DXSPV_STAGE_COMPUTE] = GL_COMPUTE_SHADER,
    };
    const struct plan_stage *stage = &context->plan.stages[which];
    if (!stage->shader || stage->module.words != dxspv_shader_spirv(stage->shader, NULL))
        return compile_words(context, types[which], stage->module, &stage->specialization);
    GLuint shader;
    if (dxspv_opengl_shader_create(context->runtime, stage->shader, &stage->specialization,
                                   &shader) != DXSPV_OK)
        harness_fail(context->task, &context->base, "dxspv_opengl_shader_create failed");
    return context_adopt(context, shader, delete_shader);
}

static GLuint link_shaders(struct context *context, const GLuint *shaders, uint32_t count)
{
    GLuint program;
    if (dxspv_opengl_program_create(context->runtime, shaders, count, &program) != DXSPV_OK)
        harness_fail(context->task, &context->base, "dxspv_opengl_program_create failed");
    return program;
}

GLuint context_program(struct context *context)
{
    const struct plan *plan = &context->plan;
    struct harness_bytes key = plan_key(plan);
    for (uint32_t i = 0; i < PLAN_KEPT_PIPELINES; i++) {
        if (plan_same_key(&context->programs[i].key, &key))
            return context->programs[i].name;
    }

    for (uint32_t i = 0; i < plan->state.attribute_count; i++)
        context_need(context, GL_MAX_VERTEX_ATTRIBS, plan->state.attributes[i].location + 1,
                     "vertex attributes");
    GLuint shaders[HARNESS_STAGE_COUNT];
    uint32_t count = 0;
    for (uint32_t stage = 0; stage < HARNESS_STAGE_COUNT; stage++) {
        if (plan->stages[stage].module.words)
            shaders[count++] = compile(context, (dxspv_stage)stage);
    }
    GLuint name = link_shaders(context, shaders, count);

    struct kept_program *program =
        &context->programs[context->next_program++ % PLAN_KEPT_PIPELINES];
    glDeleteProgram(program->name);
    free(program->key.data);
    *program = (struct kept_program){plan_keep_key(plan, &key), name};
    return name;
}

GLuint context_sample_mover(struct context *context, dxspv_scalar_type type, bool stores)
{
    static const dxspv_specialization none;
    uint32_t index = plan_sample_mover_index(type, stores);
    if (!context->movers[index]) {
        GLuint shader = compile_words(context, GL_COMPUTE_SHADER, plan_sample_mover(index), &none);
        context->movers[index] = link_shaders(context, &shader, 1);
    }
    return context->movers[index];
}
