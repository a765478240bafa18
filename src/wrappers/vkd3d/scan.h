/* What a shader declares, in the forms that vkd3d_shader_scan reports. */
#ifndef DXSPV_WRAPPERS_VKD3D_SCAN_H
#define DXSPV_WRAPPERS_VKD3D_SCAN_H

#include "bytecode/sm4/tokens.h"
#include "wrappers/vkd3d/stand_in.h"

/* Before shader model 3, TEXCOORD0 to 7 have the first registers, and these follow. */
#define D3D9_COLOR_REGISTER 8U
#define D3D9_FOG_REGISTER 11U

/* The results that hold memory. */
struct scan {
    struct vkd3d_descriptor_scan descriptors;
    struct vkd3d_pair_scan pairs;
    struct vkd3d_signature_scan signatures;
};

struct scanner {
    struct task *task;
    const struct vkd3d_compile_info *info;
    struct program program;
    LIST(struct vkd3d_descriptor) descriptors; /* in the order of their declarations */
    LIST(struct vkd3d_pair) pairs;
    LIST(struct vkd3d_element) signatures[VKD3D_SIGNATURE_COUNT];
};

/* Decodes the source, which has to be ours, and fills the rest. */
void scan_shader(struct scanner *scanner);
void scan_d3d9(struct scanner *scanner);
void scan_dxbc(struct scanner *scanner);

/* With index 0. */
static inline bool has_semantic(const struct scanner *scanner, uint32_t side, const char *semantic)
{
    struct vkd3d_signature signature = {scanner->signatures[side].items,
                                        scanner->signatures[side].count};
    return vkd3d_shader_find_signature_element(&signature, semantic, 0, 0);
}

/* Later hosts have 0 for "none". */
static inline uint32_t sampler_data_type(const struct vkd3d_compile_info *info)
{
    return host_is_from(info, VKD3D_RELEASE(1, 16)) ? 0 : SM4_RETURN_UINT;
}

/* Fills the structures that are chained to the call. */
void report_scan(const struct scanner *scanner);

/* These three work on those of the chained structures that hold memory. The first gives them
 * copies; the second empties them, and returns what they had. */
void publish_scan(struct task *task, const struct vkd3d_compile_info *info,
                  const struct scan *scan);
struct scan withdraw_scan(const struct vkd3d_compile_info *info);
void free_scan(const struct vkd3d_compile_info *info);

/* signatures.c */

struct vkd3d_element convert_element(const struct signature_element *element);
/* For the caller to keep. */
struct vkd3d_signature copy_signature(struct task *task, struct vkd3d_signature signature);

#endif
