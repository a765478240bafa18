/* Writes the stage that completes a pipeline, as SPIR-V assembly. */
#include "layout.h"

#include "support/validate.h"

#include <stdio.h>
#include <stdlib.h>

static const char *const scalar_names[] = {
    [DXSPV_SCALAR_FLOAT] = "float",
    [DXSPV_SCALAR_INT] = "int",
    [DXSPV_SCALAR_UINT] = "uint",
};

/* Types are named %float1 to %uint4, and their pointers %Input_float1 and so on. */
static void print_types(FILE *text)
{
    fputs("%void = OpTypeVoid\n %function = OpTypeFunction %void\n %float1 = OpTypeFloat 32\n"
          "%int1 = OpTypeInt 32 1\n %uint1 = OpTypeInt 32 0\n",
          text);
    static const char *const names[] = {"float", "int", "uint"};
    for (uint32_t i = 0; i < 3 * 4; i++) {
        const char *name = names[i / 4];
        uint32_t lanes = i % 4 + 1;
        if (lanes > 1)
            fprintf(text, "%%%s%u = OpTypeVector %%%s1 %u\n", name, lanes, name, lanes);
        fprintf(text, "%%Input_%s%u = OpTypePointer Input %%%s%u\n", name, lanes, name, lanes);
        fprintf(text, "%%Output_%s%u = OpTypePointer Output %%%s%u\n", name, lanes, name, lanes);
    }
    fputs("%sum0 = OpConstant %uint1 0\n %result = OpVariable %Output_float4 Output\n", text);
}

/* The variables are %Input0, %Output0 and so on. */
static void print_decorations(FILE *text, const struct varyings *varyings, const char *storage,
                              bool is_interpolated)
{
    for (uint32_t i = 0; i < varyings->count; i++) {
        const struct varying *varying = &varyings->items[i];
        fprintf(text, "OpDecorate %%%s%u Location %u\n OpDecorate %%%s%u Component %u\n", storage,
                i, varying->location, storage, i, varying->first_lane);
        if (is_interpolated && varying->type != DXSPV_SCALAR_FLOAT)
            fprintf(text, "OpDecorate %%%s%u Flat\n", storage, i);
    }
}

static void print_variables(FILE *text, const struct varyings *varyings, const char *storage)
{
    for (uint32_t i = 0; i < varyings->count; i++)
        fprintf(text, "%%%s%u = OpVariable %%%s_%s%u %s\n", storage, i, storage,
                scalar_names[varyings->items[i].type], varyings->items[i].lane_count, storage);
}

/* Folds the lanes of %value<i> into %sum<count>, and gives the new count. Integer arithmetic is
 * nothing that a driver could move into the stage before. */
static uint32_t print_sum(FILE *text, const struct varying *varying, uint32_t i, uint32_t count)
{
    for (uint32_t lane = 0; lane < varying->lane_count; lane++, count++) {
        const char *scalar = scalar_names[varying->type];
        if (varying->lane_count > 1)
            fprintf(text, "%%lane%u = OpCompositeExtract %%%s1 %%value%u %u\n", count, scalar, i,
                    lane);
        else
            fprintf(text, "%%lane%u = OpCopyObject %%%s1 %%value%u\n", count, scalar, i);
        fprintf(text, "%%bits%u = %s %%uint1 %%lane%u\n", count,
                varying->type == DXSPV_SCALAR_UINT ? "OpCopyObject" : "OpBitcast", count);
        fprintf(text, "%%sum%u = OpIAdd %%uint1 %%sum%u %%bits%u\n", count + 1, count, count);
    }
    return count;
}

/* Its %result, the position or the colour, depends on every input. A vertex shader also copies
 * each input to an output. */
static void print_partner(FILE *text, const struct varyings *varyings, bool is_vertex)
{
    fprintf(text,
            "OpCapability Shader\n OpMemoryModel Logical GLSL450\n"
            "OpEntryPoint %s %%main \"main\" %%result",
            is_vertex ? "Vertex" : "Fragment");
    for (uint32_t i = 0; i < varyings->count; i++) {
        fprintf(text, " %%Input%u", i);
        if (is_vertex)
            fprintf(text, " %%Output%u", i);
    }
    fputs(is_vertex ? "\nOpDecorate %result BuiltIn Position\n"
                    : "\nOpExecutionMode %main OriginUpperLeft\n OpDecorate %result Location 0\n",
          text);
    print_decorations(text, varyings, "Input", !is_vertex);
    if (is_vertex)
        print_decorations(text, varyings, "Output", false);
    print_types(text);
    print_variables(text, varyings, "Input");
    if (is_vertex)
        print_variables(text, varyings, "Output");

    fputs("%main = OpFunction %void None %function\n %start = OpLabel\n", text);
    uint32_t count = 0;
    for (uint32_t i = 0; i < varyings->count; i++) {
        const struct varying *varying = &varyings->items[i];
        fprintf(text, "%%value%u = OpLoad %%%s%u %%Input%u\n", i, scalar_names[varying->type],
                varying->lane_count, i);
        if (is_vertex)
            fprintf(text, "OpStore %%Output%u %%value%u\n", i, i);
        count = print_sum(text, varying, i, count);
    }
    fprintf(text,
            "%%x = OpConvertUToF %%float1 %%sum%u\n"
            "%%xxxx = OpCompositeConstruct %%float4 %%x %%x %%x %%x\n"
            "OpStore %%result %%xxxx\n OpReturn\n OpFunctionEnd\n",
            count);
}

void make_partner(const struct layout *layout, struct module *partner)
{
    bool is_vertex = layout->stage == VK_SHADER_STAGE_FRAGMENT_BIT;
    char *source;
    size_t length;
    FILE *text = open_memstream(&source, &length);
    if (!text)
        abort();
    print_partner(text, is_vertex ? &layout->inputs : &layout->outputs, is_vertex);
    fclose(text);
    partner->words = spirv_from_text(source, &partner->word_count);
    if (!partner->words)
        abort();
    free(source);
}
