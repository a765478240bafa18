#include "cli/arguments/grammar.h"

#include "cli/arguments/completion.h"
#include "cli/arguments/flags.h"

#define ANY_NUMBER UINT32_MAX

/* clang-format off */

const struct command commands[] = {
    {
        "translate", "INPUT... [-o FILE|DIR]", "Translate shaders to SPIR-V",
        "An INPUT is bytecode, assembly text, a file with shaders inside, or a folder. With "
        "several shaders, DIR receives STEM.spv for each, and a manifest; a bad one does not stop "
        "the rest.",
        command_translate, 1, ANY_NUMBER,
        .groups = {&output_flags, &emit_flags, &batch_flags, &link_flags, &translation_flags,
                   &interface_flags, &d3d9_flags, &d3d11_flags, &text_flags},
        .examples = {
            {"One shader", "water.pso -o water.spv"},
            {"Every shader in a game", "Game/ -o shaders"},
            {"A pair that draws together", "--link water.vso water.pso -o shaders"},
            {"Read it as GLSL", "water.pso --emit glsl"},
            {"With state and bindings", "leaf.psh --alpha-test greater --bind s0-=1:0 -o leaf.spv"},
        },
    },
    {
        "run", "SHADER [--set REG=X,Y,Z,W]...", "Run a vertex or pixel shader once",
        "Executes one invocation, and prints a line for each output that the shader writes. The "
        "result of ps_1_x is oC0.",
        command_run, 1, 1,
        .groups = {&run_flags, &device_flags, &device_translation_flags, &text_flags},
        .examples = {
            {"On the GPU", "light.vsh --set v0=0,0,0,1 --set c4=0.5,1,inf,0"},
            {"Without the guards", "light.vsh --float none --bits"},
            {"Find where a NaN comes from", "light.vsh --trace"},
        },
    },
    {
        "asm", "TEXT -o FILE", "Assemble text to bytecode",
        "Reads Microsoft's syntax for shader models 1.0 to 5.1.",
        command_assemble, 1, 1,
        .groups = {&output_flags, &text_flags},
        .examples = {
            {"Assemble", "light.vsh -o light.vso"},
            {"With macros and headers", "skin.vsh -D BONES=4 -I common -o skin.vso"},
        },
    },
    {
        "disasm", "SHADER", "Print a shader as assembly text",
        "The listing assembles to the same instructions.",
        command_disassemble, 1, 1,
        .groups = {&output_flags, &text_flags},
        .examples = {{"Disassemble", "light.vso"}},
    },
    {
        "info", "SHADER [--json]", "Print what a shader needs from its host",
        "Lists the inputs, outputs, bindings, constants and device features of the module that "
        "translate makes with the same flags. For an effect, it lists the parameters, techniques, "
        "passes and states, and then each shader.",
        command_info, 1, 1,
        .groups = {&json_flags, &translation_flags, &interface_flags, &d3d9_flags, &d3d11_flags,
                   &text_flags},
        .examples = {
            {"As tables", "water.pso"},
            {"For a script", "water.pso --json"},
            {"A whole effect", "water.fxo"},
        },
    },
    {
        "extract", "INPUT... -o DIR", "Copy the shaders out of other files",
        "Opens archives and the files of XNA, Source, Unity and Unreal, nested too, and finds "
        "bytecode at any offset in the rest: effects, executables and fxc's C headers. DIR receives "
        "STEM.OFFSET.PROFILE.bin for each distinct shader, and a manifest.",
        command_extract, 1, ANY_NUMBER,
        .groups = {&output_flags, &batch_flags},
        .examples = {
            {"From an executable and an archive", "game.exe data.pak -o shaders"},
            {"From a whole game", "Game/ -o shaders"},
        },
    },
    {
        "verify", "[--on vulkan|opengl] [--exhaustive]", "Check that a device gives Direct3D's answers",
        "Runs the built-in conformance cases under every guarded profile, or the one that --float "
        "names, and shows what the device gives without the guards. --float none is held to "
        "d3d9's values.",
        command_verify, 0, 0,
        .groups = {&json_flags, &verify_flags, &device_flags, &device_translation_flags},
        .examples = {
            {"The first Vulkan device", ""},
            {"As a wrapper would translate for it", "--promise device"},
            {"Every float, on OpenGL", "--on opengl --exhaustive"},
        },
    },
    {
        "completion", "bash|zsh|fish", "Print a shell's completion script",
        "An installed dxspv has these in place already.",
        command_completion, 1, 1, shell_names,
        .examples = {{"For this user", "fish > ~/.config/fish/completions/dxspv.fish"}},
    },
    {
        "manual", "", "Print the man page",
        "Its source goes to standard output.",
        command_manual, 0, 0,
        .examples = {{"Read it", "| man -l -"}},
    },
    {0},
};

/* clang-format on */

const struct flag *command_flag(const struct command *command, size_t n)
{
    for (size_t i = 0; i < COUNT_OF(command->groups) && command->groups[i]; i++)
        for (const struct flag *flag = command->groups[i]->flags; flag->name; flag++)
            if (n-- == 0)
                return flag;
    return NULL;
}
