/* Compiled effects: fx_2_0, fx_4_0, fx_4_1 and fx_5_0. Since 1.1.
 *
 *     dxspv_effect_parse(context, file, size, &effect);
 *     memcpy(values, effect->defaults, effect->value_count * sizeof(uint32_t));
 *     memcpy(values + parameter->first_value, color, parameter->value_count * sizeof(uint32_t));
 *     const dxspv_effect_shader *shader = pass->shaders[DXSPV_STAGE_PIXEL];
 *     dxspv_translate(context, shader->code, shader->size, NULL, &module);
 *     dxspv_effect_set_registers(shader, values, &registers);
 *
 * The host keeps the parameters' values, in one array of effect->value_count words. A value is the
 * bits of a float, an int32_t or a uint32_t, or a boolean for which all but 0 is true.
 *
 * The effect owns all that it points to. Later releases add fields at the ends of its structs,
 * which is why lists hold pointers. Text is "" where there is none, and comes from the file as it
 * is: treat it as untrusted bytes. A number that leads outside the effect, such as a state's index
 * or a register, is not checked either.
 *
 * Thread safety: an effect never changes, so any number of threads may use it. */
#ifndef DXSPV_EFFECT_H
#define DXSPV_EFFECT_H

#include <dxspv/dxspv.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dxspv_effect_parameter dxspv_effect_parameter;
typedef struct dxspv_effect_object dxspv_effect_object;
typedef struct dxspv_effect_pass dxspv_effect_pass;
typedef struct dxspv_effect_technique dxspv_effect_technique;

typedef enum dxspv_parameter_kind {
    DXSPV_PARAMETER_NUMBERS = 0, /* a scalar, a vector or a matrix */
    DXSPV_PARAMETER_STRUCT = 1,  /* or a class */
    DXSPV_PARAMETER_BUFFER = 2,  /* a cbuffer or a tbuffer */
    /* The rest have objects. */
    DXSPV_PARAMETER_STRING = 3,
    DXSPV_PARAMETER_RESOURCE = 4, /* a texture, a buffer or a view, which the host supplies */
    DXSPV_PARAMETER_SAMPLER = 5,
    DXSPV_PARAMETER_STATE_BLOCK = 6,
    DXSPV_PARAMETER_SHADER = 7,
    DXSPV_PARAMETER_INTERFACE = 8,
} dxspv_parameter_kind;

/* A parameter, a member of one, an annotation, or a buffer of parameters. */
struct dxspv_effect_parameter {
    const char *name, *semantic;
    const char *type_name; /* as HLSL spells it, without the array: "float4x3", "sampler2D" */
    dxspv_parameter_kind kind;
    dxspv_scalar_type type; /* of numbers, as the next two */
    uint32_t rows, columns;
    uint32_t elements; /* 1 unless it is an array */
    uint32_t is_array;
    uint32_t is_shared; /* with other effects, through a pool */

    /* Its values have no gaps: element by element, member by member, and a matrix row by row. A
     * member's are those in its struct's first element. An annotation has only the defaults, so its
     * first_value is DXSPV_NONE. */
    uint32_t first_value, value_count;
    const uint32_t *defaults;

    uint32_t member_count, annotation_count;
    const dxspv_effect_parameter *const *members;
    const dxspv_effect_parameter *const *annotations;
    const dxspv_effect_object *const *objects; /* one for each element, or NULL */

    /* From fx_4_0 on. In bytes; the offset is within the buffer or struct that holds it. */
    uint32_t offset, size, stride;
    uint32_t column_major;
    uint32_t register_index; /* from register(), for a buffer or an object; else DXSPV_NONE */
};

typedef struct dxspv_effect_shader {
    const void *code; /* for dxspv_translate, which is the first to check it */
    size_t size;
    uint32_t offset; /* of the code in the file */
    /* Those that set it, or may choose it from an array. */
    uint32_t pass_count;
    const dxspv_effect_pass *const *passes;

    /* fx_2_0: its preshader works out some of its registers from these parameters. */
    uint32_t has_preshader, preshader_parameter_count;
    const dxspv_effect_parameter *const *preshader_parameters;

    /* From fx_4_0 on: what ConstructGSWithSO gives each stream, and what BindInterfaces binds.
     * Such a geometry shader may have a vertex or domain shader's code: see
     * dxspv_options.pass_through. */
    const char *stream_outputs[4];
    uint32_t rasterized_stream;
    uint32_t instance_count;
    const dxspv_effect_object *const *instances;
} dxspv_effect_shader;

/* What a state's code is. Later releases may give states of OTHER new kinds, so go by the name
 * for every kind that you do not know. */
typedef enum dxspv_state_kind {
    DXSPV_STATE_OTHER = 0,         /* none */
    DXSPV_STATE_SHADER = 1,        /* a dxspv_stage */
    DXSPV_STATE_RENDER = 2,        /* a D3DRENDERSTATETYPE */
    DXSPV_STATE_TEXTURE_STAGE = 3, /* a D3DTEXTURESTAGESTATETYPE */
    DXSPV_STATE_SAMPLER = 4,       /* a D3DSAMPLERSTATETYPE */
    DXSPV_STATE_TRANSFORM = 5,     /* a D3DTRANSFORMSTATETYPE, to which the index is added */
} dxspv_state_kind;

/* "name[index] = ...", in a pass, a sampler or a state block. */
typedef struct dxspv_effect_state {
    const char *name; /* as HLSL spells it: "CullMode", "VertexShader" */
    uint32_t index;
    dxspv_state_kind kind;
    uint32_t code;

    /* With DXSPV_SCALAR_NONE it takes an object, and its one value says which element of
     * `parameter`: DXSPV_NONE for NULL, or past the array's end. An object that is defined in place
     * has a parameter of its own, with no name. The states of samplers and state blocks take no
     * object but a resource, so objects form no cycles. */
    dxspv_scalar_type type;
    uint32_t value_count;
    const uint32_t *defaults;
    const dxspv_effect_parameter *parameter; /* or NULL */

    /* The parameters whose values it depends on. With none, its defaults always hold. */
    uint32_t input_count;
    const dxspv_effect_parameter *const *inputs;
} dxspv_effect_state;

/* One element of a parameter that is not made of numbers. */
struct dxspv_effect_object {
    const char *text; /* a string, or the name of an interface's class instance */
    uint32_t element; /* of that instance */
    uint32_t state_count;
    const dxspv_effect_state *const *states;
    const dxspv_effect_shader *shader; /* or NULL */
};

struct dxspv_effect_pass {
    const char *name;
    const dxspv_effect_technique *technique;
    uint32_t annotation_count, state_count;
    const dxspv_effect_parameter *const *annotations;
    const dxspv_effect_state *const *states;
    /* By dxspv_stage: what its states choose while the parameters have their defaults, or NULL. */
    const dxspv_effect_shader *shaders[6];
};

struct dxspv_effect_technique {
    const char *name;
    uint32_t annotation_count, pass_count;
    const dxspv_effect_parameter *const *annotations;
    const dxspv_effect_pass *const *passes;
    const char *group; /* fx_5_0's fxgroup */
    uint32_t group_annotation_count;
    const dxspv_effect_parameter *const *group_annotations;
};

typedef struct dxspv_effect {
    const char *profile; /* such as "fx_2_0" */
    uint32_t value_count;
    const uint32_t *defaults;
    uint32_t parameter_count, buffer_count, technique_count, shader_count;
    const dxspv_effect_parameter *const *parameters;
    const dxspv_effect_parameter *const *buffers; /* their members are among the parameters */
    const dxspv_effect_technique *const *techniques;
    const dxspv_effect_shader *const *shaders; /* all, whether or not a pass uses them */
} dxspv_effect;

/* Reads `size` bytes of an untrusted effect, with or without XNA's header. `file` may be unaligned,
 * and `context` NULL. The effect refers to neither, but is released through the context's callback,
 * as a shader is. On failure, *effect is NULL and the context's callback has been told why. */
DXSPV_API dxspv_result dxspv_effect_parse(dxspv_context *context, const void *file, size_t size,
                                          dxspv_effect **effect);

/* Accepts NULL. */
DXSPV_API void dxspv_effect_destroy(dxspv_effect *effect);

/* The functions below allocate nothing, and use up to 33 KiB of stack. They take the host's
 * `values`, or NULL for the defaults. For an expression that dxspv_effect_parse warned of, such as
 * noise(), they write nothing and give DXSPV_ERROR_UNSUPPORTED. */

/* One stage's registers, laid out as in dxspv_d3d9_constants. This struct never changes. */
typedef struct dxspv_effect_registers {
    float *floats;
    int32_t *integers, *booleans;
    uint32_t float_count, integer_count, boolean_count; /* registers past these are not written */
} dxspv_effect_registers;

/* fx_2_0: sets the c#, i# and b# that the shader takes from parameters, and runs its preshader.
 * Other registers keep what they hold. */
DXSPV_API dxspv_result dxspv_effect_set_registers(const dxspv_effect_shader *shader,
                                                  const uint32_t *values,
                                                  const dxspv_effect_registers *registers);

/* From fx_4_0 on: writes all buffer->size bytes of one of effect->buffers, at any alignment. */
DXSPV_API dxspv_result dxspv_effect_fill_buffer(const dxspv_effect_parameter *buffer,
                                                const uint32_t *values, void *bytes);

/* Writes the state's value_count values to `result`. */
DXSPV_API dxspv_result dxspv_effect_evaluate(const dxspv_effect_state *state,
                                             const uint32_t *values, uint32_t *result);

#ifdef __cplusplus
}
#endif

#endif
