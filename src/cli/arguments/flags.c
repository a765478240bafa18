#include "cli/arguments/flags.h"

#include "api/option_table.h"
#include "cli/arguments/rules.h"
#include "cli/output/emit.h"

#define FIELD(member) offsetof(struct settings, member), sizeof(((struct settings *)0)->member)

#define SWITCH(member) FLAG_SWITCH, FIELD(member), .bits = 1
#define OPTION(name, bit, word, help) \
    {word, NULL, help, FLAG_SWITCH, FIELD(options.flags), .bits = DXSPV_OPTION_##name},
#define PATH(member) FLAG_PATH, FIELD(member)
#define NUMBER(member, low, high) FLAG_NUMBER, FIELD(member), .least = (low), .most = (high)
#define NUMBERS(member, high) FLAG_NUMBERS, FIELD(member), .most = (high)
#define CHOICE(member, names) FLAG_CHOICE, FIELD(member), .choices = (names)
#define CHOICES(member, names) FLAG_CHOICES, FIELD(member), .choices = (names)
#define RULE(function) FLAG_RULE, .parse = (function)

static const struct name stream_names[] = {
    {"0", 0}, {"1", 1}, {"2", 2}, {"3", 3}, {"none", DXSPV_NONE}, {0},
};

static const struct name layout_names[] = {{"flat", LAYOUT_FLAT}, {"tree", LAYOUT_TREE}, {0}};

/* clang-format off */

const struct flag_group text_flags = {"Assembly text", (const struct flag[]){
    {"define", "NAME[=VALUE]", "Define a macro; its value is 1 by default.",
     RULE(parse_macro), .letter = 'D'},
    {"include-dir", "DIR", "Look there too for what #include names.",
     RULE(parse_include_folder), .letter = 'I'},
    {0},
}};

const struct flag_group output_flags = {"Output", (const struct flag[]){
    {"output", "PATH", "Where to write; - is standard output, the default for one shader.",
     PATH(output), .letter = 'o'},
    {0},
}};

const struct flag_group emit_flags = {"Format", (const struct flag[]){
    {"emit", "FORMAT", "What to write; spirv by default. For glsl and essl the target is opengl4.5 "
     "unless one is given.", CHOICE(emit, emit_format_names)},
    {"glsl-version", "N", "300 to 320 for essl, and from 330 on for glsl; 320 and 450 by default. "
     "WebGL 2 takes 300.", CHOICE(glsl_version, glsl_version_names)},
    {0},
}};

const struct flag_group batch_flags = {"Batches", (const struct flag[]){
    {"jobs", "N", "How many threads; one for each core by default.",
     NUMBER(jobs, 1, MAX_JOBS), .letter = 'j'},
    {"manifest", "FILE", "Where the JSON manifest goes; DIR/dxspv-manifest.json by default.",
     PATH(manifest)},
    {"no-manifest", NULL, "Write no manifest.", SWITCH(no_manifest)},
    {"no-reflection", NULL, "Leave each shader's reflection out of the manifest.",
     SWITCH(no_reflection)},
    {"layout", "LAYOUT", "How to name the outputs; flat by default. tree repeats the inputs' folders, "
     "goes on by the names that containers know, and links the stages of each pass.",
     CHOICE(layout, layout_names)},
    {"quiet", NULL, "Print only errors.", SWITCH(quiet), .letter = 'q'},
    {0},
}};

const struct flag_group json_flags = {"Output", (const struct flag[]){
    {"json", NULL, "Print JSON.", SWITCH(json)},
    {0},
}};

#define TRANSLATION_FLAGS(promises, promise_help) {"Translation", (const struct flag[]){           \
    {"target", "TARGET", "The API that will take the module; vulkan1.1 by default.",               \
     CHOICE(options.target, target_names)},                                                        \
    {"float", "PROFILE", "What zero gives in shader models 1 to 3; d3d8 for vs_1_0 and "           \
     "otherwise d3d9 by default. none drops the guards in every shader model.",                    \
     CHOICE(options.float_profile, float_profile_names)},                                          \
    {"promise", "LIST", "Device features that the module may rely on in place of guards."          \
     promise_help, CHOICES(options.promised_features, promises)},                                  \
    {"float-count", "N", "How many c# a relative read can reach; 256 by default, 8192 in _sw.",    \
     NUMBER(options.d3d9_float_count, 1, 8192)},                                                   \
    TRANSLATION_OPTIONS(OPTION)                                                                    \
    {0},                                                                                           \
}}

const struct flag_group translation_flags = TRANSLATION_FLAGS(promise_names, "");
const struct flag_group device_translation_flags = TRANSLATION_FLAGS(device_promise_names,
    " device stands for the target, features and flags that the runtime chooses for it.");

const struct flag_group link_flags = {"Linking", (const struct flag[]){
    {"link", NULL, "The inputs are the stages of one pipeline: link them, and write STEM.vert.spv, "
     "STEM.frag.spv and so on.", SWITCH(link)},
    {0},
}};

const struct flag_group interface_flags = {"Interface", (const struct flag[]){
    {"bind", "REGS=SET:BINDING", "Place registers. REGS is c, i, b, uniforms, instances, or one "
     "of s, cb, t, u and counter with N, N-M or N- (all the rest), and perhaps @SPACE. "
     "=push:OFFSET:SIZE puts constants in push constants.", RULE(parse_binding_rule)},
    {"input-location", "SEMANTIC=N", "Place an input, as in TEXCOORD1=3.", RULE(parse_input_rule)},
    {"output-location", "SEMANTIC=N", "Place an output.", RULE(parse_output_rule)},
    {"missing-inputs", "LIST", "Input locations that nothing feeds, as in 0,4-7.",
     NUMBERS(options.missing_inputs, 31)},
    {"wanted-outputs", "LIST", "Output locations to write even if the shader does not.",
     NUMBERS(options.wanted_outputs, 31)},
    {"output-swizzle", "N=LANES", "What render target N receives, as in 0=zyxw.",
     RULE(parse_output_swizzle)},
    INTERFACE_OPTIONS(OPTION)
    {0},
}};

const struct flag_group d3d11_flags = {"Direct3D 10/11 state", (const struct flag[]){
    {"sample-count", "N", "The rasterizer's sample count; a specialization constant by default.",
     NUMBER(options.sample_count, 1, 64)},
    {"sample-count-id", "N", "That constant's ID.", NUMBER(options.sample_count_id, 0, 63)},
    {"capture", "SEMANTIC.LANES=BUFFER:OFFSET", "Write an output to a transform feedback buffer, "
     "as in TEXCOORD0.xy=0:16. @STREAM may follow the lanes.", RULE(parse_capture)},
    {"capture-stride", "BUFFER=BYTES", "The size of a vertex in that buffer.",
     RULE(parse_capture_stride)},
    {"rasterized-stream", "STREAM", "The geometry stream that is drawn; 0 by default.",
     CHOICE(options.rasterized_stream, stream_names)},
    {"partitioning", "MODE", "For a domain shader on OpenGL, the hull shader's partitioning.",
     CHOICE(options.tessellator_partitioning, partitioning_names)},
    {"tessellator-output", "KIND", "Likewise, its output primitive.",
     CHOICE(options.tessellator_output, tessellator_output_names)},
    D3D11_OPTIONS(OPTION)
    {0},
}};

const struct flag_group d3d9_flags = {"Direct3D 8/9 state", (const struct flag[]){
    {"sampler", "sN=LIST", "A pixel sampler's state: one of 2d, cube, volume and unbound, and any "
     "of strict-type, projected, compare, compare-clamp, compare-24-bit, compare-projected and "
     "fetch4.", RULE(parse_pixel_sampler)},
    {"vertex-sampler", "sN=LIST", "The same for a vertex sampler.", RULE(parse_vertex_sampler)},
    {"alpha-test", "TEST", "The alpha test.",
     CHOICE(options.d3d9_state.alpha_test, alpha_test_names)},
    {"alpha-precision", "BITS", "How alpha is rounded before the test; 8 by default.",
     CHOICE(options.d3d9_state.alpha_precision, alpha_precision_names)},
    {"fog", "MODE", "Fog.", CHOICE(options.d3d9_state.fog, fog_names)},
    {"fog-uses-w", NULL, "Table fog measures eye distance, not depth.",
     SWITCH(options.d3d9_state.fog_uses_w)},
    {"clip-planes", "LIST", "The enabled clip planes, as in 0-2.",
     NUMBERS(options.d3d9_state.clip_planes, 5)},
    {"points", NULL, "Points are drawn: clamp their size.", SWITCH(options.d3d9_state.points)},
    {"point-sprites", NULL, "Texture coordinates run across each point.",
     SWITCH(options.d3d9_state.point_sprites)},
    {"flat-shading", NULL, "Colours come from the first vertex.",
     SWITCH(options.d3d9_state.flat_shading)},
    {"specialize", "LIST", "State to leave to specialization constants; the flags above give their "
     "defaults.", CHOICES(options.d3d9_specialize, specialization_names)},
    D3D9_OPTIONS(OPTION)
    {0},
}};

const struct flag_group device_flags = {"Device", (const struct flag[]){
    {"on", "API", "Where to run; vulkan by default. cpu is the reference interpreter.",
     CHOICE(device.backend, backend_names)},
    {"device", "N", "Which of the API's devices, from 0.", NUMBER(device.index, 0, 255)},
    {"validate", NULL, "Fail on any message from the validation layers.", SWITCH(device.validate)},
    {0},
}};

const struct flag_group run_flags = {"Values", (const struct flag[]){
    {"set", "REG=X,Y,Z,W", "Set c5, i0, b0, v0, t0, cb0[3] or the like. A value is a number, inf, "
     "-inf, nan, or raw bits as 0x3f800000. What is not set is 0.", RULE(parse_register_value)},
    OPTION(INLINE_PRESHADER, 0, "inline-preshader", "Run an effect's preshader too. info, with "
           "this flag, lists the c# of its parameters.")
    {"bits", NULL, "Print each lane's bits.", SWITCH(bits)},
    {"trace", NULL, "Print each instruction with what it wrote, as the interpreter runs it.",
     SWITCH(trace)},
    {0},
}};

const struct flag_group verify_flags = {"Sweeps", (const struct flag[]){
    {"exhaustive", NULL, "Also send all 2^32 floats through rcp and rsq.", SWITCH(exhaustive)},
    {"stride", "N", "Like --exhaustive, with every Nth float. Choose an odd N.",
     NUMBER(stride, 1, 1U << 24)},
    {0},
}};
