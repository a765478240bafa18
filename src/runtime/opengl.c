/* Shader and program objects through GL_ARB_gl_spirv. */
#include "api/feature_table.h"
#include "util/arena.h"
#include "util/sized.h"

#include <dxspv/opengl.h>

#include <GL/glcorearb.h>

#include <stdio.h>

FIRST_SIZE(dxspv_opengl_params, diagnose, 48, 24);

#define FUNCTIONS(X)                        \
    X(AttachShader, ATTACHSHADER)           \
    X(CreateProgram, CREATEPROGRAM)         \
    X(CreateShader, CREATESHADER)           \
    X(DeleteProgram, DELETEPROGRAM)         \
    X(DeleteShader, DELETESHADER)           \
    X(DetachShader, DETACHSHADER)           \
    X(GetIntegerv, GETINTEGERV)             \
    X(GetProgramInfoLog, GETPROGRAMINFOLOG) \
    X(GetProgramiv, GETPROGRAMIV)           \
    X(GetShaderInfoLog, GETSHADERINFOLOG)   \
    X(GetShaderiv, GETSHADERIV)             \
    X(GetString, GETSTRING)                 \
    X(GetStringi, GETSTRINGI)               \
    X(LinkProgram, LINKPROGRAM)             \
    X(ShaderBinary, SHADERBINARY)

struct dxspv_opengl {
    struct allocator allocator;
    void (*diagnose)(void *user, const dxspv_diagnostic *diagnostic);
    dxspv_features features;
    bool has_native_zero_wins;
    PFNGLSPECIALIZESHADERPROC SpecializeShader;
#define X(name, type) PFNGL##type##PROC name;
    FUNCTIONS(X)
#undef X
};

static dxspv_result fail(const dxspv_opengl *opengl, dxspv_result result, const char *message)
{
    dxspv_diagnostic diagnostic = {DXSPV_SEVERITY_ERROR, DXSPV_NONE, NULL, message};
    if (opengl->diagnose)
        opengl->diagnose(opengl->allocator.user, &diagnostic);
    return result;
}

static GLint integer(const dxspv_opengl *opengl, GLenum name)
{
    GLint value = 0;
    opengl->GetIntegerv(name, &value);
    return value;
}

static bool has_extension(const dxspv_opengl *opengl, const char *name)
{
    for (GLint i = integer(opengl, GL_NUM_EXTENSIONS); i-- > 0;) {
        const char *extension = (const char *)opengl->GetStringi(GL_EXTENSIONS, (GLuint)i);
        if (extension && strcmp(extension, name) == 0)
            return true;
    }
    return false;
}

static bool mentions(const dxspv_opengl *opengl, GLenum name, const char *word)
{
    const char *text = (const char *)opengl->GetString(name);
    return text && strstr(text, word);
}

#define ALWAYS true
#define NEVER false
#define EXTENSION(name) has_extension(opengl, name)
#define POSITIVE(limit) (integer(opengl, limit) > 0)
/* The modules that rely on it declare a constant buffer at its largest. */
#define ROBUST_CONTEXT                                                        \
    (integer(opengl, GL_CONTEXT_FLAGS) & GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT && \
     integer(opengl, GL_MAX_UNIFORM_BLOCK_SIZE) >= 65536)

static dxspv_features context_features(const dxspv_opengl *opengl)
{
    dxspv_features features = 0;
#define X(name, bit, word, vulkan, need) features |= (dxspv_features)(need) << (bit);
    FEATURE_TABLE(X)
#undef X
    return features;
}

static bool attach(dxspv_opengl *opengl, const dxspv_opengl_params *params)
{
    bool found = true;
#define X(name, type)                                                                     \
    opengl->name = (PFNGL##type##PROC)params->get_proc_address(params->user, "gl" #name); \
    found = found && opengl->name;
    FUNCTIONS(X)
#undef X
    if (!found)
        return false;

    GLint version = integer(opengl, GL_MAJOR_VERSION) * 10 + integer(opengl, GL_MINOR_VERSION);
    if (version < 45 || (version == 45 && !has_extension(opengl, "GL_ARB_gl_spirv")))
        return false;
    opengl->SpecializeShader = (PFNGLSPECIALIZESHADERPROC)params->get_proc_address(
        params->user, version == 45 ? "glSpecializeShaderARB" : "glSpecializeShader");

    opengl->features = context_features(opengl);
    /* Mesa's drivers for AMD share RADV's optimiser. */
    opengl->has_native_zero_wins =
        mentions(opengl, GL_VERSION, "Mesa") && mentions(opengl, GL_VENDOR, "AMD");
    return opengl->SpecializeShader != NULL;
}

dxspv_result dxspv_opengl_create(const dxspv_opengl_params *params, dxspv_opengl **opengl)
{
    if (!opengl)
        return DXSPV_ERROR_INVALID_ARGUMENT;
    *opengl = NULL;
    dxspv_opengl_params given;
    if (!ACCEPT_SIZED(dxspv_opengl_params, &given, params) || !given.get_proc_address ||
        !given.allocate != !given.release)
        return DXSPV_ERROR_INVALID_ARGUMENT;

    dxspv_opengl attached = {{given.user, given.allocate, given.release}, given.diagnose};
    if (!attach(&attached, &given))
        return fail(&attached, DXSPV_ERROR_UNSUPPORTED,
                    "no context of OpenGL 4.6, or of 4.5 with GL_ARB_gl_spirv, is current");
    *opengl = allocator_allocate(&attached.allocator, sizeof(attached));
    if (!*opengl)
        return fail(&attached, DXSPV_ERROR_OUT_OF_MEMORY, "out of memory");
    **opengl = attached;
    return DXSPV_OK;
}

void dxspv_opengl_destroy(dxspv_opengl *opengl)
{
    if (!opengl)
        return;
    struct allocator allocator = opengl->allocator;
    allocator_release(&allocator, opengl);
}

void dxspv_opengl_fill_options(const dxspv_opengl *opengl, dxspv_options *options)
{
    options->target = DXSPV_TARGET_OPENGL_4_5;
    options->promised_features = opengl->features;
    options->flags |= DXSPV_OPTION_ZERO_SHARED_MEMORY;
    options->flags |= opengl->has_native_zero_wins ? DXSPV_OPTION_NATIVE_ZERO_WINS
                                                   : DXSPV_OPTION_DENORMAL_FACTORS;
}

static dxspv_result fail_with_log(const dxspv_opengl *opengl, GLuint object,
                                  PFNGLGETSHADERINFOLOGPROC get_log, const char *if_empty)
{
    char log[1024] = "";
    get_log(object, sizeof(log), NULL, log);
    return fail(opengl, DXSPV_ERROR_DEVICE, log[0] ? log : if_empty);
}

dxspv_result dxspv_opengl_shader_create(const dxspv_opengl *opengl, const dxspv_shader *shader,
                                        const dxspv_specialization *specialization,
                                        uint32_t *object)
{
    static const GLenum types[] = {
        [DXSPV_STAGE_VERTEX] = GL_VERTEX_SHADER,
        [DXSPV_STAGE_PIXEL] = GL_FRAGMENT_SHADER,
        [DXSPV_STAGE_GEOMETRY] = GL_GEOMETRY_SHADER,
        [DXSPV_STAGE_HULL] = GL_TESS_CONTROL_SHADER,
        [DXSPV_STAGE_DOMAIN] = GL_TESS_EVALUATION_SHADER,
        [DXSPV_STAGE_COMPUTE] = GL_COMPUTE_SHADER,
    };
    static const dxspv_specialization defaults;

    if (!object)
        return DXSPV_ERROR_INVALID_ARGUMENT;
    *object = 0;
    if (!specialization)
        specialization = &defaults;
    if (!opengl || !shader || specialization->count > COUNT_OF(specialization->ids))
        return DXSPV_ERROR_INVALID_ARGUMENT;
    const dxspv_reflection *reflection = dxspv_shader_reflection(shader);
    dxspv_features missing = reflection->features & ~opengl->features;
    if (missing) {
        char message[256];
        snprintf(message, sizeof(message), "the context lacks %s",
                 describe_features(missing, true).text);
        return fail(opengl, DXSPV_ERROR_UNSUPPORTED, message);
    }
    GLuint made = opengl->CreateShader(types[reflection->stage]);
    if (!made)
        return fail(opengl, DXSPV_ERROR_DEVICE, "glCreateShader failed");

    size_t word_count;
    const uint32_t *words = dxspv_shader_spirv(shader, &word_count);
    opengl->ShaderBinary(1, &made, GL_SHADER_BINARY_FORMAT_SPIR_V, words,
                         (GLsizei)(word_count * sizeof(*words)));
    opengl->SpecializeShader(made, reflection->entry_point, specialization->count,
                             specialization->ids, specialization->values);
    GLint compiled = GL_FALSE;
    opengl->GetShaderiv(made, GL_COMPILE_STATUS, &compiled);
    if (compiled) {
        *object = made;
        return DXSPV_OK;
    }
    dxspv_result result =
        fail_with_log(opengl, made, opengl->GetShaderInfoLog, "the driver refused the module");
    opengl->DeleteShader(made);
    return result;
}

dxspv_result dxspv_opengl_program_create(const dxspv_opengl *opengl, const uint32_t *objects,
                                         uint32_t object_count, uint32_t *program)
{
    if (!program)
        return DXSPV_ERROR_INVALID_ARGUMENT;
    *program = 0;
    if (!opengl || !objects || object_count == 0)
        return DXSPV_ERROR_INVALID_ARGUMENT;
    GLuint made = opengl->CreateProgram();
    if (!made)
        return fail(opengl, DXSPV_ERROR_DEVICE, "glCreateProgram failed");

    for (uint32_t i = 0; i < object_count; i++)
        opengl->AttachShader(made, objects[i]);
    opengl->LinkProgram(made);
    for (uint32_t i = 0; i < object_count; i++)
        opengl->DetachShader(made, objects[i]);
    GLint linked = GL_FALSE;
    opengl->GetProgramiv(made, GL_LINK_STATUS, &linked);
    if (linked) {
        *program = made;
        return DXSPV_OK;
    }
    dxspv_result result = fail_with_log(opengl, made, opengl->GetProgramInfoLog,
                                        "the driver could not link the shaders");
    opengl->DeleteProgram(made);
    return result;
}
