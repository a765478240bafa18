/* Reads paths of bytecode, one a line, and prints a hash of each one's SPIR-V under several sets
 * of options, of its listing, and of that reassembled. Any two builds must print the same. */
#include <dxspv/assembly.h>

#include <stdio.h>
#include <string.h>

static const dxspv_options variants[] = {
    {0},
    {.target = DXSPV_TARGET_VULKAN_1_3,
     .flags = DXSPV_OPTION_DEBUG_NAMES | DXSPV_OPTION_OFFSET_POSITION | DXSPV_OPTION_TEXEL_BUFFERS,
     .float_profile = DXSPV_FLOAT_HARDWARE,
     .promised_features = ~(dxspv_features)0,
     .d3d9_specialize = DXSPV_SPECIALIZE_ALL},
    {.target = DXSPV_TARGET_OPENGL_4_5,
     .flags = DXSPV_OPTION_FLIP_Y | DXSPV_OPTION_SYMMETRIC_DEPTH,
     .float_profile = DXSPV_FLOAT_FAST,
     .d3d9_state = {.pixel_samplers = {DXSPV_SAMPLER_COMPARE, DXSPV_SAMPLER_PROJECTED,
                                       DXSPV_SAMPLER_FETCH4},
                    .alpha_test = DXSPV_ALPHA_TEST_LESS,
                    .fog = DXSPV_FOG_EXP2,
                    .clip_planes = 5,
                    .points = 1}},
};

/* The result of a call if it failed, else FNV-1a over what it made. */
static void print_hash(dxspv_result result, const void *bytes, size_t size)
{
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)bytes)[i]) * 16777619U;
    printf("%08x ", result == DXSPV_OK ? (unsigned)hash : (unsigned)result);
}

static dxspv_result print_digest(const void *code, size_t size, const dxspv_options *options)
{
    dxspv_shader *shader;
    dxspv_result result = dxspv_translate(NULL, code, size, options, &shader);
    size_t count;
    const uint32_t *words = dxspv_shader_spirv(shader, &count);
    print_hash(result, words, count * sizeof(*words));
    dxspv_shader_destroy(shader);
    return result;
}

static void print_text_digests(const void *code, size_t size)
{
    dxspv_blob *listing, *again;
    dxspv_result result = dxspv_disassemble(NULL, code, size, NULL, &listing);
    const void *text = dxspv_blob_data(listing, &size);
    print_hash(result, text, size);
    result = dxspv_assemble(NULL, text, size, NULL, &again);
    code = dxspv_blob_data(again, &size);
    print_hash(result, code, size);
    dxspv_blob_destroy(listing);
    dxspv_blob_destroy(again);
}

int main(void)
{
    static char code[DXSPV_MAX_SHADER_SIZE];
    char path[4096];
    printf("%d.%d.%d %s\n", DXSPV_VERSION_MAJOR, DXSPV_VERSION_MINOR, DXSPV_VERSION_PATCH,
           dxspv_version());
    while (fgets(path, sizeof(path), stdin)) {
        path[strcspn(path, "\n")] = 0;
        FILE *file = fopen(path, "rb");
        if (!file) {
            perror(path);
            return 1;
        }
        size_t size = fread(code, 1, sizeof(code), file);
        fclose(file);
        dxspv_result result = print_digest(code, size, &variants[0]);
        for (size_t i = 1; i < sizeof(variants) / sizeof(variants[0]); i++)
            print_digest(code, size, &variants[i]);
        print_text_digests(code, size);
        if (result != DXSPV_OK) {
            fprintf(stderr, "%s: %s\n", path, dxspv_result_string(result));
            return 1;
        }
        puts(path);
    }
    return 0;
}
