/* Targets, rasterization, depth, stencil and blending. */
#include "device.h"

static struct level level_of(const struct surface *surface)
{
    return surface && surface->level.image->handle ? surface->level : (struct level){0};
}

static bool attach(struct pass *pass, struct level level, bool srgb, const struct gpu_view **view)
{
    if (!level.image)
        return true;
    VkExtent2D extent = level_extent(level);
    pass->extent.width = smaller(pass->extent.width, extent.width);
    pass->extent.height = smaller(pass->extent.height, extent.height);
    *view = level_target_view(level, srgb);
    return *view != NULL;
}

bool make_pass(const struct targets *targets, struct pass *pass)
{
    memset(pass, 0, sizeof(*pass));
    pass->extent = (VkExtent2D){UINT32_MAX, UINT32_MAX};
    bool whole = attach(pass, targets->depth, false, &pass->depth);
    for (uint32_t i = 0; i < MAX_COLOR_TARGETS; i++) {
        whole &= attach(pass, targets->colors[i], targets->srgb, &pass->colors[i]);
        if (pass->colors[i])
            pass->color_count = i + 1;
    }
    if (!pass->depth && !pass->color_count)
        pass->extent = (VkExtent2D){1, 1};
    return whole;
}

/* A depth buffer that is too small would crop the draw, so it is left out unless it is needed. */
static bool can_join(const struct state *state, struct level depth, struct level color)
{
    if (!depth.image || !color.image)
        return true;
    VkExtent2D has = level_extent(depth), needs = level_extent(color);
    return depth.image->samples == color.image->samples &&
           (state->render[D3DRS_ZENABLE] || state->render[D3DRS_STENCILENABLE] ||
            (has.width >= needs.width && has.height >= needs.height));
}

bool choose_targets(struct device *device)
{
    const struct state *state = &device->state;
    struct targets *targets = &device->renderer.targets;
    struct level first = {0};
    *targets = (struct targets){.srgb = state->render[D3DRS_SRGBWRITEENABLE]};
    if (device->renderer.pipeline.raster.only_captures)
        return make_pass(targets, &device->renderer.pass);
    for (int i = 0; i < MAX_COLOR_TARGETS; i++) {
        struct level level = level_of(state->targets[i]);
        first = first.image ? first : level;
        if (level.image && level.image->samples == first.image->samples)
            targets->colors[i] = level;
    }
    if (can_join(state, level_of(state->depth), first))
        targets->depth = level_of(state->depth);
    return make_pass(targets, &device->renderer.pass);
}

static LONG to_coordinate(uint64_t value)
{
    return value < INT32_MAX ? (LONG)value : INT32_MAX;
}

RECT visible_rect(const struct state *state, VkExtent2D extent)
{
    const D3DVIEWPORT9 *viewport = &state->viewport;
    RECT rect = {to_coordinate(viewport->X), to_coordinate(viewport->Y),
                 to_coordinate((uint64_t)viewport->X + viewport->Width),
                 to_coordinate((uint64_t)viewport->Y + viewport->Height)};
    IntersectRect(&rect, &rect, &(RECT){0, 0, (LONG)extent.width, (LONG)extent.height});
    if (state->render[D3DRS_SCISSORTESTENABLE])
        IntersectRect(&rect, &rect, &state->scissor);
    return rect;
}

bool covers_by_alpha(const struct device *device)
{
    const uint32_t *render = device->state.render;
    const struct image *target = device->renderer.targets.colors[0].image;
    bool nvidia =
        render[D3DRS_ADAPTIVETESS_Y] == FOURCC_ALPHA_TO_COVERAGE && render[D3DRS_ALPHATESTENABLE];
    return target && target->samples > 1 && (nvidia || render[RENDER_AMD_COVERAGE]);
}

/* Direct3D numbers comparisons and operations in Vulkan's order, but from 1. */
static uint32_t renumber(uint32_t value, uint32_t last, uint32_t fallback)
{
    return (value >= 1 && value <= last ? value : fallback) - 1;
}

static VkCompareOp comparison(uint32_t function)
{
    return renumber(function, D3DCMP_ALWAYS, D3DCMP_NEVER);
}

static VkStencilOp stencil_operation(uint32_t operation)
{
    return renumber(operation, D3DSTENCILOP_DECR, D3DSTENCILOP_KEEP);
}

static VkBlendFactor blend_factor(uint32_t factor, bool has_alpha)
{
    static const VkBlendFactor factors[] = {
        [D3DBLEND_ZERO] = VK_BLEND_FACTOR_ZERO,
        [D3DBLEND_ONE] = VK_BLEND_FACTOR_ONE,
        [D3DBLEND_SRCCOLOR] = VK_BLEND_FACTOR_SRC_COLOR,
        [D3DBLEND_INVSRCCOLOR] = VK_BLEND_FACTOR_ONE_MINUS_SRC_COLOR,
        [D3DBLEND_SRCALPHA] = VK_BLEND_FACTOR_SRC_ALPHA,
        [D3DBLEND_INVSRCALPHA] = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
        [D3DBLEND_DESTALPHA] = VK_BLEND_FACTOR_DST_ALPHA,
        [D3DBLEND_INVDESTALPHA] = VK_BLEND_FACTOR_ONE_MINUS_DST_ALPHA,
        [D3DBLEND_DESTCOLOR] = VK_BLEND_FACTOR_DST_COLOR,
        [D3DBLEND_INVDESTCOLOR] = VK_BLEND_FACTOR_ONE_MINUS_DST_COLOR,
        [D3DBLEND_SRCALPHASAT] = VK_BLEND_FACTOR_SRC_ALPHA_SATURATE,
        [D3DBLEND_BOTHSRCALPHA] = VK_BLEND_FACTOR_SRC_ALPHA,
        [D3DBLEND_BOTHINVSRCALPHA] = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
        [D3DBLEND_BLENDFACTOR] = VK_BLEND_FACTOR_CONSTANT_COLOR,
        [D3DBLEND_INVBLENDFACTOR] = VK_BLEND_FACTOR_ONE_MINUS_CONSTANT_COLOR,
    };
    /* The X of X8R8G8B8 is stored, but counts as 1. */
    if (!has_alpha && factor == D3DBLEND_DESTALPHA)
        return VK_BLEND_FACTOR_ONE;
    if (!has_alpha && (factor == D3DBLEND_INVDESTALPHA || factor == D3DBLEND_SRCALPHASAT))
        return VK_BLEND_FACTOR_ZERO;
    return factor < COUNT_OF(factors) ? factors[factor] : VK_BLEND_FACTOR_ZERO;
}

struct equation {
    VkBlendFactor source, destination;
    VkBlendOp operation;
};

static struct equation blend_equation(uint32_t source, uint32_t destination, uint32_t operation,
                                      bool has_alpha)
{
    if (source == D3DBLEND_BOTHSRCALPHA)
        destination = D3DBLEND_INVSRCALPHA;
    if (source == D3DBLEND_BOTHINVSRCALPHA)
        destination = D3DBLEND_SRCALPHA;
    return (struct equation){blend_factor(source, has_alpha), blend_factor(destination, has_alpha),
                             renumber(operation, D3DBLENDOP_MAX, D3DBLENDOP_ADD)};
}

static VkPipelineColorBlendAttachmentState blend_state(const uint32_t *render, uint32_t index,
                                                       const struct image *image)
{
    uint32_t mask =
        15 & render[index ? D3DRS_COLORWRITEENABLE1 + index - 1 : D3DRS_COLORWRITEENABLE];
    if (!render[D3DRS_ALPHABLENDENABLE] ||
        !(image->features & VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT))
        return (VkPipelineColorBlendAttachmentState){.colorWriteMask = mask};
    bool has_alpha = image->format->swizzle[3] != '1';
    struct equation color = blend_equation(render[D3DRS_SRCBLEND], render[D3DRS_DESTBLEND],
                                           render[D3DRS_BLENDOP], has_alpha);
    struct equation alpha = color;
    if (render[D3DRS_SEPARATEALPHABLENDENABLE]) {
        alpha = blend_equation(render[D3DRS_SRCBLENDALPHA], render[D3DRS_DESTBLENDALPHA],
                               render[D3DRS_BLENDOPALPHA], has_alpha);
    }
    return (VkPipelineColorBlendAttachmentState){VK_TRUE,         color.source, color.destination,
                                                 color.operation, alpha.source, alpha.destination,
                                                 alpha.operation, mask};
}

/* An image may have more samples than were asked for, and then each bit stands for several. */
static VkSampleMask sample_mask(uint32_t given, const struct image *image)
{
    VkSampleMask mask = 0;
    if (image->desc.multisample < D3DMULTISAMPLE_2_SAMPLES)
        return UINT32_MAX;
    for (uint32_t i = 0; i < image->samples; i++)
        mask |= (given >> i % image->desc.multisample & 1) << i;
    return mask;
}

void choose_outputs(struct device *device)
{
    const uint32_t *render = device->state.render;
    const struct targets *targets = &device->renderer.targets;
    struct output_state *outputs = &device->renderer.pipeline.outputs;
    uint32_t written = device->renderer.link->reflections[DXSPV_STAGE_PIXEL]->output_locations;
    const struct image *any = targets->depth.image;
    bool has_stencil = any && format_aspects(any->format) & VK_IMAGE_ASPECT_STENCIL_BIT;
    outputs->depth = any ? any->vulkan_format : VK_FORMAT_UNDEFINED;
    outputs->stencil = has_stencil ? outputs->depth : VK_FORMAT_UNDEFINED;
    outputs->color_count = device->renderer.pass.color_count;
    memset(outputs->blends, 0, sizeof(outputs->blends));
    for (uint32_t i = 0; i < MAX_COLOR_TARGETS; i++) {
        const struct image *image = targets->colors[i].image;
        outputs->colors[i] =
            image ? image_target_format(image, targets->srgb) : VK_FORMAT_UNDEFINED;
        if (image && written >> i & 1)
            outputs->blends[i] = blend_state(render, i, image);
        any = image ? image : any;
    }
    outputs->samples = any ? any->samples : VK_SAMPLE_COUNT_1_BIT;
    outputs->sample_mask = any ? sample_mask(render[D3DRS_MULTISAMPLEMASK], any) : UINT32_MAX;
    outputs->alpha_to_coverage = covers_by_alpha(device);
}

/* Upside down, and moved so that pixels have their centres at whole numbers. */
static VkViewport choose_viewport(const struct device *device)
{
    const D3DVIEWPORT9 *given = &device->state.viewport;
    const uint32_t *most = device->gpu.adapter->properties.limits.maxViewportDimensions;
    float width = (float)smaller(larger(given->Width, 1), most[0]);
    float height = (float)smaller(larger(given->Height, 1), most[1]);
    VkViewport viewport = {(float)smaller(given->X, most[0] - 2) + 0.5F,
                           (float)smaller(given->Y, most[1] - 2) + 0.5F + height,
                           width,
                           -height,
                           0,
                           1};
    if (!device->state.declaration->pretransformed) {
        viewport.minDepth = saturate(given->MinZ);
        viewport.maxDepth =
            saturate(given->MaxZ > given->MinZ ? given->MaxZ : given->MinZ + 0.001F);
    }
    return viewport;
}

/* `first` is the face's FAIL state, which ZFAIL, PASS and FUNC follow. */
static VkStencilOpState stencil_face(const uint32_t *render, uint32_t first, uint32_t bits)
{
    return (VkStencilOpState){.failOp = stencil_operation(render[first]),
                              .depthFailOp = stencil_operation(render[first + 1]),
                              .passOp = stencil_operation(render[first + 2]),
                              .compareOp = comparison(render[first + 3]),
                              .compareMask = render[D3DRS_STENCILMASK] & bits,
                              .writeMask = render[D3DRS_STENCILWRITEMASK] & bits,
                              .reference = render[D3DRS_STENCILREF] & bits};
}

/* Direct3D's bias is a depth. Vulkan's counts steps, whose size is up to the driver and in a float
 * format varies with the depth, so moving the viewport's range is the only exact way. */
static void choose_bias(const struct gpu *gpu, float bias, VkFormat format,
                        struct dynamic_state *dynamic)
{
    VkViewport *viewport = &dynamic->viewport;
    bias = saturate(bias) - saturate(-bias);
    float low = viewport->minDepth + bias, high = viewport->maxDepth + bias;
    if (gpu->has_wide_depth_range || (low >= 0 && high <= 1)) {
        viewport->minDepth = low;
        viewport->maxDepth = high;
    } else {
        dynamic->bias.constant = bias * (format == VK_FORMAT_D16_UNORM ? 0x1p16F : 0x1p24F);
    }
}

static void choose_depth_stencil(const struct device *device, const struct image *image,
                                 struct dynamic_state *dynamic)
{
    const uint32_t *render = device->state.render;
    if (render[D3DRS_ZENABLE]) {
        dynamic->depth.tests = VK_TRUE;
        dynamic->depth.writes = render[D3DRS_ZWRITEENABLE] != 0;
        dynamic->depth.comparison = comparison(render[D3DRS_ZFUNC]);
        dynamic->bias.slope = as_float(render[D3DRS_SLOPESCALEDEPTHBIAS]);
        choose_bias(&device->gpu, as_float(render[D3DRS_DEPTHBIAS]), image->vulkan_format, dynamic);
    }
    if (render[D3DRS_STENCILENABLE] && (image->format->flags & FORMAT_STENCIL)) {
        uint32_t bits = format_stencil_mask(image->format);
        dynamic->stencil.tests = VK_TRUE;
        dynamic->stencil.front = stencil_face(render, D3DRS_STENCILFAIL, bits);
        dynamic->stencil.back = stencil_face(
            render, render[D3DRS_TWOSIDEDSTENCILMODE] ? D3DRS_CCW_STENCILFAIL : D3DRS_STENCILFAIL,
            bits);
    }
}

void choose_raster_state(struct device *device)
{
    struct renderer *renderer = &device->renderer;
    const uint32_t *render = device->state.render;
    struct dynamic_state *dynamic = &renderer->dynamic;
    *dynamic = (struct dynamic_state){
        .viewport = choose_viewport(device),
        .scissor = vulkan_rect(visible_rect(&device->state, renderer->pass.extent)),
        .culling = render[D3DRS_CULLMODE] == D3DCULL_CW    ? VK_CULL_MODE_FRONT_BIT
                   : render[D3DRS_CULLMODE] == D3DCULL_CCW ? VK_CULL_MODE_BACK_BIT
                                                           : VK_CULL_MODE_NONE};
    unpack_color(render[D3DRS_BLENDFACTOR], dynamic->blend_factor);
    if (renderer->targets.depth.image)
        choose_depth_stencil(device, renderer->targets.depth.image, dynamic);

    struct raster_state *raster = &renderer->pipeline.raster;
    raster->polygon_mode = render[D3DRS_FILLMODE] == D3DFILL_POINT       ? VK_POLYGON_MODE_POINT
                           : render[D3DRS_FILLMODE] == D3DFILL_WIREFRAME ? VK_POLYGON_MODE_LINE
                                                                         : VK_POLYGON_MODE_FILL;
    raster->clamps_depth = device->state.declaration->pretransformed && !dynamic->depth.tests;
}
