/* The input is an RTS0 chunk, or a whole container. What parses must survive being written, read
 * again and converted to the other version. */
#include "bytecode/sm4/sm4.h"
#include "fuzz.h"
#include "wrappers/vkd3d/stand_in.h"

static struct vkd3d_code make_container(const uint8_t *data, size_t size)
{
    size_t stated = sm4_container_size(data, size);
    if (stated) {
        uint8_t *container = copy_exactly(data, size);
        container_checksum(data, stated, container + CONTAINER_CHECKSUM);
        return (struct vkd3d_code){container, size};
    }
    struct chunk chunk = {data, TAG('R', 'T', 'S', '0'), (uint32_t)size};
    size_t container_size = container_measure(&chunk, 1);
    uint8_t *container = malloc(container_size);
    require(container, "out of memory");
    container_write(container, &chunk, 1);
    return (struct vkd3d_code){container, container_size};
}

static bool serializes_as(const struct vkd3d_root_signature *signature, struct vkd3d_code code)
{
    struct vkd3d_code written;
    bool same = !vkd3d_shader_serialize_root_signature(signature, &written, NULL) &&
                written.size == code.size && !memcmp(written.code, code.code, code.size);
    vkd3d_shader_free_shader_code(&written);
    return same;
}

/* Parsing lets through some tables that writing refuses. */
static void check_round_trip(const struct vkd3d_root_signature *signature,
                             const struct vkd3d_root_signature *equivalent)
{
    struct vkd3d_code code;
    if (vkd3d_shader_serialize_root_signature(signature, &code, NULL))
        return;
    struct vkd3d_root_signature parsed;
    require(!vkd3d_shader_parse_root_signature(&code, &parsed, NULL), "written but not read");
    require(serializes_as(&parsed, code), "reading changes the root signature");
    require(!equivalent || serializes_as(equivalent, code), "converting changes it");
    vkd3d_shader_free_root_signature(&parsed);
    vkd3d_shader_free_shader_code(&code);
}

static void check_signature(const struct vkd3d_root_signature *signature)
{
    bool is_old = signature->version == VKD3D_ROOT_1_0;
    struct vkd3d_root_signature other, back;
    require(!vkd3d_shader_convert_root_signature(&other, is_old ? VKD3D_ROOT_1_1 : VKD3D_ROOT_1_0,
                                                 signature) &&
                !vkd3d_shader_convert_root_signature(&back, signature->version, &other),
            "no conversion");
    /* Version 1.0 loses the flags. */
    check_round_trip(signature, is_old ? &back : NULL);
    check_round_trip(&other, NULL);
    vkd3d_shader_free_root_signature(&other);
    vkd3d_shader_free_root_signature(&back);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct vkd3d_code code = make_container(data, size);
    struct vkd3d_root_signature signature;
    char *messages;
    int result = vkd3d_shader_parse_root_signature(&code, &signature, &messages);
    require(result == VKD3D_OK || messages, "a refusal without a message");
    require(result != VKD3D_ERROR_OUT_OF_MEMORY, "a small input took all memory");
    if (result == VKD3D_OK)
        check_signature(&signature);
    vkd3d_shader_free_root_signature(&signature);
    vkd3d_shader_free_messages(messages);
    free(writable(code.code));
    return 0;
}
