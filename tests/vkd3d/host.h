/* A host of the newest release, which calls the stand-in directly. */
#ifndef DXSPV_TESTS_VKD3D_HOST_H
#define DXSPV_TESTS_VKD3D_HOST_H

#include "harness/assemble.h"
#include "modules.h"
#include "util/common.h"
#include "wrappers/vkd3d/abi.h"

#define ALL VKD3D_VISIBLE_TO_ALL
#define LIST_OF(array) (array), COUNT_OF(array)

/* `next` starts the chain. */
static inline struct vkd3d_compile_info info_for(struct harness_code code, const void *next)
{
    static const struct vkd3d_option newest = {VKD3D_OPTION_RELEASE, VKD3D_RELEASE(2, 0)};
    return (struct vkd3d_compile_info){VKD3D_COMPILE_INFO,
                                       next,
                                       {code.bytes, code.size},
                                       memcmp(code.bytes, "DXBC", 4) ? VKD3D_SOURCE_D3D9
                                                                     : VKD3D_SOURCE_DXBC,
                                       VKD3D_TARGET_SPIRV,
                                       &newest,
                                       1,
                                       VKD3D_LOG_WARNING};
}

static inline struct vkd3d_code compile(struct vkd3d_compile_info info)
{
    struct vkd3d_code module;
    char *messages;
    if (vkd3d_shader_compile(&info, &module, &messages) != VKD3D_OK || messages)
        fail_msg("%s", messages);
    return module;
}

static inline struct vkd3d_parameter integer(uint32_t name, uint32_t value)
{
    return (struct vkd3d_parameter){name, VKD3D_FROM_IMMEDIATE, VKD3D_UINT, {{value}}};
}

static inline struct vkd3d_parameter scalar(uint32_t name, float value)
{
    return (struct vkd3d_parameter){
        name, VKD3D_FROM_IMMEDIATE, VKD3D_FLOAT, {{float_to_bits(value)}}};
}

static inline struct vkd3d_parameter vector(uint32_t name, float x, float y, float z, float w)
{
    return (struct vkd3d_parameter){
        name,
        VKD3D_FROM_IMMEDIATE,
        VKD3D_FLOAT4,
        {{float_to_bits(x), float_to_bits(y), float_to_bits(z), float_to_bits(w)}}};
}

#endif
