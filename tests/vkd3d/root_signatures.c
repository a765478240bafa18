/* Root signatures, against Debian's library. */
#include "libraries.h"

#include "bytecode/sm4/container.h"

#include <stdlib.h>

typedef struct vkd3d_shader_versioned_root_signature_desc description;

enum {
    MOST = 4
};

struct sample {
    description description;
    struct vkd3d_shader_root_parameter1 parameters[MOST];
    struct vkd3d_shader_descriptor_range1 ranges[MOST][MOST];
    struct vkd3d_shader_static_sampler_desc samplers[MOST];
};

static void fill(struct random *random, void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i += 4)
        store_u32((uint8_t *)bytes + i, random_below(random, 16));
}

static void make_sample(struct random *random, struct sample *sample)
{
    fill(random, sample, sizeof(*sample));
    for (size_t i = 0; i < MOST; i++) {
        struct vkd3d_shader_root_parameter1 *parameter = &sample->parameters[i];
        parameter->parameter_type = random_below(random, 5);
        if (parameter->parameter_type == VKD3D_SHADER_ROOT_PARAMETER_TYPE_DESCRIPTOR_TABLE)
            parameter->u.descriptor_table = (struct vkd3d_shader_root_descriptor_table1){
                1 + random_below(random, MOST), sample->ranges[i]};
        bool has_samplers = random_one_in(random, 3);
        for (size_t n = 0; n < MOST; n++)
            sample->ranges[i][n].range_type =
                has_samplers ? VKD3D_SHADER_DESCRIPTOR_TYPE_SAMPLER : random_below(random, 3);
    }
    sample->description = (description){
        VKD3D_SHADER_ROOT_SIGNATURE_VERSION_1_1,
        .u.v_1_1 = {random_below(random, MOST + 1), sample->parameters,
                    random_below(random, MOST + 1), sample->samplers, random_below(random, 128)}};
}

/* Debian's library serializes both, so that it is the judge of what they mean. */
static void assert_equivalent(const description *a, const description *b,
                              const struct library *writer_of_a)
{
    struct vkd3d_shader_code first, second;
    assert_int_equal(writer_of_a->serialize_root_signature(a, &first, NULL), VKD3D_OK);
    assert_int_equal(stock.serialize_root_signature(b, &second, NULL), VKD3D_OK);
    assert_same_blob((struct blob){first.code, first.size}, (struct blob){second.code, second.size},
                     "root signature");
    writer_of_a->free_shader_code(&first);
    stock.free_shader_code(&second);
}

static void check_bytes(const description *source)
{
    assert_equivalent(source, source, &ours);
    struct vkd3d_shader_code code;
    description parsed;
    assert_int_equal(stock.serialize_root_signature(source, &code, NULL), VKD3D_OK);
    assert_int_equal(ours.parse_root_signature(&code, &parsed, NULL), VKD3D_OK);
    assert_equivalent(&parsed, source, &stock);
    ours.free_root_signature(&parsed);
    stock.free_shader_code(&code);
}

/* Leaves Debian's result in `converted`. */
static void check_conversion(const description *source,
                             enum vkd3d_shader_root_signature_version version,
                             description *converted)
{
    description our_result;
    assert_int_equal(ours.convert_root_signature(&our_result, version, source), VKD3D_OK);
    assert_int_equal(stock.convert_root_signature(converted, version, source), VKD3D_OK);
    assert_equivalent(&our_result, converted, &stock);
    ours.free_root_signature(&our_result);
}

static void random_signatures_agree(void **state)
{
    (void)state;
    struct random random = {12};
    for (int i = 0; i < 500; i++) {
        struct sample sample;
        description old, upgraded;
        make_sample(&random, &sample);
        check_bytes(&sample.description);
        check_conversion(&sample.description, VKD3D_SHADER_ROOT_SIGNATURE_VERSION_1_0, &old);
        check_bytes(&old);
        check_conversion(&old, VKD3D_SHADER_ROOT_SIGNATURE_VERSION_1_1, &upgraded);
        stock.free_root_signature(&old);
        stock.free_root_signature(&upgraded);
    }
}

static void bad_descriptions_are_refused(void **state)
{
    (void)state;
    struct vkd3d_shader_descriptor_range ranges[] = {{VKD3D_SHADER_DESCRIPTOR_TYPE_SRV, 1},
                                                     {VKD3D_SHADER_DESCRIPTOR_TYPE_SAMPLER, 1}};
    struct vkd3d_shader_root_parameter parameter = {.u.descriptor_table = {2, ranges}};
    description source = {VKD3D_SHADER_ROOT_SIGNATURE_VERSION_1_0, .u.v_1_0 = {1, &parameter}},
                result;
    struct vkd3d_shader_code code;
    char *messages;
    assert_int_equal(ours.serialize_root_signature(&source, &code, &messages),
                     VKD3D_ERROR_INVALID_ARGUMENT);
    assert_non_null(strstr(messages, "cannot mix samplers"));
    ours.free_messages(messages);
    parameter.parameter_type = 5;
    assert_int_equal(ours.serialize_root_signature(&source, &code, NULL),
                     VKD3D_ERROR_INVALID_ARGUMENT);
    assert_int_equal(ours.convert_root_signature(&result, source.version, &source),
                     VKD3D_ERROR_INVALID_ARGUMENT);
    assert_int_equal(ours.convert_root_signature(&result, 3, &source),
                     VKD3D_ERROR_INVALID_ARGUMENT);
}

/* The checksum is made right again, so that the parser sees the damage. */
static void damaged_bytes_never_crash(void **state)
{
    (void)state;
    struct random random = {13};
    unsigned refused = 0;
    for (int i = 0; i < 3000; i++) {
        struct sample sample;
        struct vkd3d_shader_code code;
        make_sample(&random, &sample);
        assert_int_equal(stock.serialize_root_signature(&sample.description, &code, NULL),
                         VKD3D_OK);
        uint8_t *bytes = malloc(code.size);
        assert_non_null(bytes);
        memcpy(bytes, code.code, code.size);
        size_t at = CONTAINER_CHUNK_COUNT +
                    random_below(&random, (uint32_t)code.size - CONTAINER_CHUNK_COUNT);
        bytes[at] ^= (uint8_t)(1U << random_below(&random, 8));

        description parsed;
        struct vkd3d_shader_code damaged = {bytes, code.size};
        assert_int_equal(ours.parse_root_signature(&damaged, &parsed, NULL),
                         VKD3D_ERROR_INVALID_ARGUMENT);
        container_checksum(bytes, code.size, bytes + CONTAINER_CHECKSUM);
        refused += ours.parse_root_signature(&damaged, &parsed, NULL) != VKD3D_OK;
        ours.free_root_signature(&parsed);
        stock.free_shader_code(&code);
        free(bytes);
    }
    assert_in_range(refused, 1, 2999);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_signatures_agree),
        cmocka_unit_test(bad_descriptions_are_refused),
        cmocka_unit_test(damaged_bytes_never_crash),
    };
    return cmocka_run_group_tests(tests, libraries_set_up, fixture_tear_down);
}
