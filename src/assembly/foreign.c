#include "assembly/foreign.h"

#include "assembly/scanner.h"
#include "bytecode/format.h"

/* The first language with one of its words in the text wins, so those that embed others lead. */
static const struct {
    const char *words[12];
    const char *advice;
} languages[] = {
    {{"OpCapability", "OpMemoryModel", "OpEntryPoint"},
     "this is SPIR-V assembly, not Direct3D assembly: assemble it with spirv-as"},
    {{"technique", "technique10", "technique11"},
     "this is an HLSL effect, not Direct3D assembly: compile it with fxc (/T fx_2_0), and "
     "extract the shaders from the result"},
    {{"metal_stdlib"}, "this is Metal source, not Direct3D assembly"},
    {{"gl_Position", "gl_FragColor", "gl_FragCoord", "gl_FragData", "vec2", "vec3", "vec4", "mat4",
      "layout", "#version"},
     "this is GLSL, not Direct3D assembly: compile it to SPIR-V with glslang"},
    {{"float2", "float3", "float4", "float4x4", "half4", "cbuffer", "SV_Target", "SV_Position",
      "numthreads", "sampler2D", "Texture2D"},
     "this is HLSL source, not Direct3D assembly: compile it to bytecode with fxc first"},
    {{"ARBvp1", "ARBfp1"}, "this is OpenGL's ARB assembly, not Direct3D's"},
    {{"BYTE", "DWORD", "uint8_t", "unsigned"},
     "this is C source, not Direct3D assembly: if it holds bytecode in an array, extract that"},
};

static bool has_word(size_t language, const struct token *token)
{
    for (const char *const *word = languages[language].words; *word; word++) {
        if (token_is(token, *word))
            return true;
    }
    return false;
}

const char *foreign_text_advice(struct blob text)
{
    size_t best = COUNT_OF(languages);
    struct scanner scanner = scanner_start(text, NULL);
    for (struct token token = scanner_next(&scanner); token.kind != TOKEN_END;
         token = scanner_next(&scanner)) {
        /* A directive counts as one word. */
        if (token_is(&token, "#"))
            token.length += (uint32_t)strspn(token.text + 1, "abcdefghijklmnopqrstuvwxyz");
        for (size_t i = 0; token.length > 1 && i < best; i++) {
            if (has_word(i, &token))
                best = i;
        }
    }
    return best < COUNT_OF(languages) ? languages[best].advice : NULL;
}

const char *foreign_binary_advice(const void *bytes, size_t size)
{
    switch (detect_file_format(bytes, size)) {
    case FILE_FORMAT_SM1:
    case FILE_FORMAT_DXBC:
        return "this is bytecode already, not assembly text: dxspv_disassemble lists it";
    case FILE_FORMAT_EFFECT: return "this is an effect file, not assembly: extract its shaders";
    case FILE_FORMAT_SPIRV: return "this is SPIR-V already, not Direct3D assembly";
    default: return NULL;
    }
}
