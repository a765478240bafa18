#include "bytecode/program.h"

#include "bytecode/format.h"
#include "bytecode/sm1/constant_table.h"
#include "bytecode/sm1/sm1.h"
#include "bytecode/sm4/sm4.h"

#include <dxspv/dxspv.h>

static void decode_sm1(struct task *task, const uint8_t *bytes, size_t size,
                       struct program *program)
{
    uint32_t version = load_u32(bytes);
    const struct sm1_profile *profile = sm1_find_profile(version);
    if (!profile)
        task_reject(task, "unknown shader version %cs_%u_%u", version >> 16 & 1 ? 'p' : 'v',
                    version >> 8 & 255, version & 255);
    sm1_decode(task, profile, bytes, (uint32_t)size, program);

    /* Compilers up to 2006 leave an empty comment where there is no preshader. */
    const uint8_t *preshader =
        find_leading_comment(bytes, (uint32_t)size, "PRES", &program->preshader_size);
    if (program->preshader_size) {
        program->preshader = preshader;
        program->preshader_offset = (uint32_t)(preshader - bytes);
    }
}

static const char *explain_format(enum file_format format, size_t size)
{
    switch (format) {
    case FILE_FORMAT_EFFECT: return "this is an effect file, not one shader: extract its shaders";
    case FILE_FORMAT_SPIRV: return "this is SPIR-V already, not Direct3D bytecode";
    case FILE_FORMAT_TEXT:
        return "this is text, not Direct3D bytecode: pass assembly through dxspv_assemble first, "
               "and HLSL through a compiler";
    default: break;
    }
    if (size < 4)
        return size ? "the shader is cut off inside its first token" : "the input is empty";
    return "this is not Direct3D bytecode: it starts with neither a version token nor \"DXBC\"";
}

void program_decode(struct task *task, const void *code, size_t size, struct program *program)
{
    task_locate(task, 0, NULL);
    if (size > DXSPV_MAX_SHADER_SIZE)
        task_fail(task, DXSPV_ERROR_LIMIT, "the input is larger than the limit of %u MiB a shader",
                  (unsigned)(DXSPV_MAX_SHADER_SIZE >> 20));

    *program = (struct program){0};
    enum file_format format = detect_file_format(code, size);
    if (format == FILE_FORMAT_SM1)
        decode_sm1(task, code, size, program);
    else if (format == FILE_FORMAT_DXBC)
        sm4_decode(task, code, size, program);
    else
        task_reject(task, "%s", explain_format(format, size));
}

const char *program_mnemonic(const struct program *program, const struct instruction *instruction)
{
    if (program->major >= 4)
        return sm4_mnemonic(instruction);
    return sm1_instruction_form(program, instruction)->mnemonic;
}
