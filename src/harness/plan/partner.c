/* The stages that a job leaves out. Their outputs must match any shader's inputs, so they are
 * written to order. */
#include "harness/plan/module.h"

#define SPIRV_1_0 0x10000
#define MAIN_IN_ASCII 0x6e69616d

enum {
    ID_MAIN = 1,
    ID_VOID,
    ID_MAIN_TYPE,
    ID_FLOAT,
    ID_INT,
    ID_UINT,
    ID_FLOAT4,
    ID_INT4,
    ID_UINT4,
    ID_FIRST_FREE,
};

/* The sections of a module. */
struct partner {
    struct word_list capabilities, entry_point, modes, decorations, globals, body;
    uint32_t bound;
};

static struct partner begin(struct task *task, SpvExecutionModel model, SpvCapability capability)
{
    struct partner partner = {{task}, {task}, {task}, {task}, {task}, {task}, ID_FIRST_FREE};
    PUT(&partner.capabilities, SpvOpCapability, capability);
    put_words(&partner.entry_point, (const uint32_t[]){model, ID_MAIN, MAIN_IN_ASCII, 0}, 4);
    PUT(&partner.globals, SpvOpTypeVoid, ID_VOID);
    PUT(&partner.globals, SpvOpTypeFunction, ID_MAIN_TYPE, ID_VOID);
    PUT(&partner.globals, SpvOpTypeFloat, ID_FLOAT, 32);
    PUT(&partner.globals, SpvOpTypeInt, ID_INT, 32, 1);
    PUT(&partner.globals, SpvOpTypeInt, ID_UINT, 32, 0);
    PUT(&partner.globals, SpvOpTypeVector, ID_FLOAT4, ID_FLOAT, 4);
    PUT(&partner.globals, SpvOpTypeVector, ID_INT4, ID_INT, 4);
    PUT(&partner.globals, SpvOpTypeVector, ID_UINT4, ID_UINT, 4);
    return partner;
}

static struct module finish(const struct partner *partner)
{
    uint32_t label = partner->bound;
    struct word_list out = {partner->body.task};
    put_words(&out, (const uint32_t[]){SpvMagicNumber, SPIRV_1_0, 0, label + 1, 0}, 5);
    put_list(&out, &partner->capabilities);
    PUT(&out, SpvOpMemoryModel, SpvAddressingModelLogical, SpvMemoryModelGLSL450);
    put_instruction(&out, SpvOpEntryPoint, partner->entry_point.words.items,
                    partner->entry_point.words.count);
    put_list(&out, &partner->modes);
    put_list(&out, &partner->decorations);
    put_list(&out, &partner->globals);
    PUT(&out, SpvOpFunction, ID_VOID, ID_MAIN, SpvFunctionControlMaskNone, ID_MAIN_TYPE);
    PUT(&out, SpvOpLabel, label);
    put_list(&out, &partner->body);
    put_instruction(&out, SpvOpReturn, NULL, 0);
    put_instruction(&out, SpvOpFunctionEnd, NULL, 0);
    return (struct module){out.words.items, out.words.count};
}

static uint32_t vector_of(dxspv_scalar_type type)
{
    if (type == DXSPV_SCALAR_INT)
        return ID_INT4;
    return type == DXSPV_SCALAR_UINT ? ID_UINT4 : ID_FLOAT4;
}

static uint32_t array_of(struct partner *partner, uint32_t type, uint32_t length)
{
    uint32_t constant = partner->bound++;
    PUT(&partner->globals, SpvOpConstant, ID_UINT, constant, length);
    PUT(&partner->globals, SpvOpTypeArray, partner->bound, type, constant);
    return partner->bound++;
}

static uint32_t declare(struct partner *partner, SpvStorageClass storage, uint32_t type,
                        const struct partner_output *place)
{
    uint32_t pointer = partner->bound++;
    uint32_t variable = partner->bound++;
    PUT(&partner->globals, SpvOpTypePointer, pointer, storage, type);
    PUT(&partner->globals, SpvOpVariable, pointer, variable, storage);
    if (place->location == DXSPV_NONE)
        PUT(&partner->decorations, SpvOpDecorate, variable, SpvDecorationBuiltIn, place->built_in);
    else
        PUT(&partner->decorations, SpvOpDecorate, variable, SpvDecorationLocation, place->location);
    if (place->per_patch)
        PUT(&partner->decorations, SpvOpDecorate, variable, SpvDecorationPatch);
    put_words(&partner->entry_point, &variable, 1);
    return variable;
}

static void write_output(struct partner *partner, const struct partner_output *output,
                         uint32_t type, uint32_t value)
{
    uint32_t variable = declare(partner, SpvStorageClassOutput, type, output);
    PUT(&partner->body, SpvOpStore, variable, value);
}

static uint32_t cast_vector(struct partner *partner, uint32_t type, uint32_t vector)
{
    if (type == ID_UINT4)
        return vector;
    PUT(&partner->body, SpvOpBitcast, type, partner->bound, vector);
    return partner->bound++;
}

static uint32_t float_lane(struct partner *partner, uint32_t vector, uint32_t lane)
{
    uint32_t floats = cast_vector(partner, ID_FLOAT4, vector);
    PUT(&partner->body, SpvOpCompositeExtract, ID_FLOAT, partner->bound, floats, lane);
    return partner->bound++;
}

static void write_distances(struct partner *partner, SpvBuiltIn built_in, SpvCapability capability,
                            const struct partner_output *outputs, uint32_t output_count,
                            const uint32_t *attributes)
{
    uint32_t *operands = task_allocate(partner->body.task, output_count + 2, sizeof(*operands));
    uint32_t count = 0;
    for (uint32_t i = 0; i < output_count; i++) {
        if (outputs[i].location == DXSPV_NONE && outputs[i].built_in == built_in)
            operands[2 + count++] =
                float_lane(partner, attributes[outputs[i].attribute], outputs[i].lane);
    }
    if (count == 0)
        return;
    PUT(&partner->capabilities, SpvOpCapability, capability);
    operands[0] = array_of(partner, ID_FLOAT, count);
    operands[1] = partner->bound++;
    put_instruction(&partner->body, SpvOpCompositeConstruct, operands, count + 2);
    write_output(partner, &(struct partner_output){DXSPV_NONE, built_in}, operands[0], operands[1]);
}

struct module module_vertex_partner(struct task *task, const struct partner_output *outputs,
                                    uint32_t output_count, uint32_t attribute_count)
{
    struct partner partner = begin(task, SpvExecutionModelVertex, SpvCapabilityShader);
    uint32_t *attributes = task_allocate(task, attribute_count, sizeof(*attributes));
    for (uint32_t i = 0; i < attribute_count; i++) {
        uint32_t input =
            declare(&partner, SpvStorageClassInput, ID_UINT4, &(struct partner_output){i});
        attributes[i] = partner.bound++;
        PUT(&partner.body, SpvOpLoad, ID_UINT4, attributes[i], input);
    }

    for (uint32_t i = 0; i < output_count; i++) {
        const struct partner_output *output = &outputs[i];
        uint32_t source = attributes[output->attribute];
        uint32_t type = vector_of(output->type);
        if (output->location != DXSPV_NONE || output->built_in == SpvBuiltInPosition)
            write_output(&partner, output, type, cast_vector(&partner, type, source));
        else if (output->built_in == SpvBuiltInPointSize)
            write_output(&partner, output, ID_FLOAT, float_lane(&partner, source, output->lane));
    }
    write_distances(&partner, SpvBuiltInClipDistance, SpvCapabilityClipDistance, outputs,
                    output_count, attributes);
    write_distances(&partner, SpvBuiltInCullDistance, SpvCapabilityCullDistance, outputs,
                    output_count, attributes);
    return finish(&partner);
}

struct module module_hull_partner(struct task *task, const struct partner_output *outputs,
                                  uint32_t output_count, uint32_t patch_size, bool sets_spacing)
{
    struct partner partner =
        begin(task, SpvExecutionModelTessellationControl, SpvCapabilityTessellation);
    PUT(&partner.modes, SpvOpExecutionMode, ID_MAIN, SpvExecutionModeOutputVertices, patch_size);
    if (sets_spacing) {
        PUT(&partner.modes, SpvOpExecutionMode, ID_MAIN, SpvExecutionModeSpacingEqual);
        PUT(&partner.modes, SpvOpExecutionMode, ID_MAIN, SpvExecutionModeVertexOrderCw);
    }
    for (uint32_t i = 0; i < output_count; i++) {
        uint32_t type = vector_of(outputs[i].type);
        declare(&partner, SpvStorageClassOutput,
                outputs[i].per_patch ? type : array_of(&partner, type, patch_size), &outputs[i]);
    }
    return finish(&partner);
}

struct module module_domain_partner(struct task *task, SpvExecutionMode domain)
{
    struct partner partner =
        begin(task, SpvExecutionModelTessellationEvaluation, SpvCapabilityTessellation);
    PUT(&partner.modes, SpvOpExecutionMode, ID_MAIN, domain);
    return finish(&partner);
}
