/* Shows images in a window. The recorder makes its swapchain, and again whenever that is stale. */
#include "gpu/recorder.h"

enum {
    MAX_SWAPCHAIN_IMAGES = 16
};

struct swapchain {
    VkSwapchainKHR handle;
    VkExtent2D window_size, extent;
    bool is_synchronized;
    uint32_t image_count;
    VkImage images[MAX_SWAPCHAIN_IMAGES];
    VkSemaphore drawn[MAX_SWAPCHAIN_IMAGES];
};

struct gpu_window {
    VkSurfaceKHR surface;
    struct swapchain chain;
};

struct presentation {
    struct gpu_window *window;
    struct gpu_frame frame;
};

static void close_swapchain(struct recorder *recorder, struct swapchain *chain)
{
    struct gpu *gpu = recorder->gpu;
    if (!chain->handle)
        return;
    gpu_check(gpu, vk.QueueWaitIdle(recorder->queue));
    for (uint32_t i = 0; i < chain->image_count; i++)
        vk.DestroySemaphore(gpu->device, chain->drawn[i], NULL);
    vk.DestroySwapchainKHR(gpu->device, chain->handle, NULL);
    *chain = (struct swapchain){0};
}

/* An sRGB format would encode the colours a second time. */
static VkSurfaceFormatKHR choose_format(const struct adapter *adapter, VkSurfaceKHR surface)
{
    VkSurfaceFormatKHR formats[64] = {{VK_FORMAT_B8G8R8A8_UNORM}};
    uint32_t count = COUNT_OF(formats);
    vk.GetPhysicalDeviceSurfaceFormatsKHR(adapter->handle, surface, &count, formats);
    for (uint32_t i = 0; i < count; i++) {
        if (formats[i].format == VK_FORMAT_B8G8R8A8_UNORM ||
            formats[i].format == VK_FORMAT_R8G8B8A8_UNORM)
            return formats[i];
    }
    return formats[0];
}

static VkPresentModeKHR choose_mode(const struct adapter *adapter, VkSurfaceKHR surface,
                                    bool is_synchronized)
{
    VkPresentModeKHR modes[16] = {VK_PRESENT_MODE_FIFO_KHR}, best = VK_PRESENT_MODE_FIFO_KHR;
    uint32_t count = COUNT_OF(modes);
    if (vk.GetPhysicalDeviceSurfacePresentModesKHR(adapter->handle, surface, &count, modes) < 0)
        count = 0;
    /* Immediate and mailbox have the lowest values. */
    for (uint32_t i = 0; i < count && !is_synchronized; i++)
        best = modes[i] < best ? modes[i] : best;
    return best;
}

static bool open_swapchain(struct recorder *recorder, struct gpu_window *window,
                           const struct gpu_frame *frame)
{
    const struct adapter *adapter = recorder->gpu->adapter;
    VkDevice device = recorder->gpu->device;
    VkSurfaceCapabilitiesKHR limits;
    if (vk.GetPhysicalDeviceSurfaceCapabilitiesKHR(adapter->handle, window->surface, &limits) < 0)
        return false;
    VkExtent2D extent =
        limits.currentExtent.width == UINT32_MAX ? frame->size : limits.currentExtent;
    VkSurfaceFormatKHR format = choose_format(adapter, window->surface);
    VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = window->surface,
        .minImageCount = larger(limits.minImageCount, limits.maxImageCount == 2 ? 2 : 3),
        .imageFormat = format.format,
        .imageColorSpace = format.colorSpace,
        .imageExtent = extent,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .preTransform = limits.currentTransform,
        .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
        .presentMode = choose_mode(adapter, window->surface, frame->is_synchronized),
        .clipped = VK_TRUE};
    VkSwapchainKHR handle;
    if (!extent.width || !extent.height || vk.CreateSwapchainKHR(device, &info, NULL, &handle))
        return false;

    struct swapchain *chain = &window->chain;
    *chain = (struct swapchain){handle, frame->size, extent, frame->is_synchronized};
    uint32_t count = 0;
    vk.GetSwapchainImagesKHR(device, handle, &count, NULL);
    bool is_whole = count <= MAX_SWAPCHAIN_IMAGES &&
                    vk.GetSwapchainImagesKHR(device, handle, &count, chain->images) >= 0;
    VkSemaphoreCreateInfo semaphore = {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    while (is_whole && chain->image_count < count) {
        is_whole =
            vk.CreateSemaphore(device, &semaphore, NULL, &chain->drawn[chain->image_count]) >= 0;
        chain->image_count += is_whole;
    }
    if (!is_whole)
        close_swapchain(recorder, chain);
    return is_whole;
}

static bool acquire(struct recorder *recorder, struct gpu_window *window,
                    const struct gpu_frame *frame, uint32_t *index)
{
    struct swapchain *chain = &window->chain;
    if (!same_bytes(&frame->size, &chain->window_size, sizeof(frame->size)) ||
        frame->is_synchronized != chain->is_synchronized)
        close_swapchain(recorder, chain);
    for (int attempt = 0; attempt < 2 && !recorder->gpu->lost; attempt++) {
        if (!chain->handle && !open_swapchain(recorder, window, frame))
            return false;
        if (vk.AcquireNextImageKHR(recorder->gpu->device, chain->handle, UINT64_MAX,
                                   recorder->batch->image_acquired, VK_NULL_HANDLE, index) >= 0)
            return true;
        close_swapchain(recorder, chain);
    }
    return false;
}

/* False if nothing is left of the rectangle. */
static bool clip_corners(RECT rect, uint32_t width, uint32_t height, VkOffset3D corners[2])
{
    bool is_left = IntersectRect(&rect, &rect, &(RECT){0, 0, (LONG)width, (LONG)height});
    corners[0] = (VkOffset3D){rect.left, rect.top, 0};
    corners[1] = (VkOffset3D){rect.right, rect.bottom, 1};
    return is_left;
}

static void paint(struct recorder *recorder, const struct gpu_frame *frame, VkImage image,
                  VkExtent2D extent)
{
    const VkImageSubresourceRange whole = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
    const VkImageSubresourceLayers level = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
    const VkOffset3D all[2] = {{0}, {(int32_t)extent.width, (int32_t)extent.height, 1}};
    struct gpu_image *source = frame->image;
    VkCommandBuffer commands = recorder->commands;
    VkImageBlit region = {.srcSubresource = level, .dstSubresource = level};
    bool shows =
        clip_corners(frame->from, source->extent.width, source->extent.height, region.srcOffsets) &&
        clip_corners(frame->to, extent.width, extent.height, region.dstOffsets);

    image_barrier(commands, image, whole, USE_ACQUIRED, USE_DESTINATION);
    if (!same_bytes(region.dstOffsets, all, sizeof(all))) {
        vk.CmdClearColorImage(commands, image, layout_for(USE_DESTINATION), &(VkClearColorValue){0},
                              1, &whole);
        image_barrier(commands, image, whole, USE_DESTINATION, USE_DESTINATION);
    }
    if (shows) {
        bool scales = !same_bytes(region.srcOffsets, region.dstOffsets, sizeof(all));
        image_use(commands, source, USE_SOURCE);
        vk.CmdBlitImage(commands, source->handle, layout_for(USE_SOURCE), image,
                        layout_for(USE_DESTINATION), 1, &region,
                        scales ? VK_FILTER_LINEAR : VK_FILTER_NEAREST);
    }
    image_barrier(commands, image, whole, USE_DESTINATION, USE_PRESENTED);
}

static void record_presentation(struct recorder *recorder, const void *arguments)
{
    const struct presentation *job = arguments;
    struct swapchain *chain = &job->window->chain;
    uint32_t index;
    if (acquire(recorder, job->window, &job->frame, &index)) {
        VkPresentInfoKHR info = {.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                 .waitSemaphoreCount = 1,
                                 .pWaitSemaphores = &chain->drawn[index],
                                 .swapchainCount = 1,
                                 .pSwapchains = &chain->handle,
                                 .pImageIndices = &index};
        paint(recorder, &job->frame, chain->images[index], chain->extent);
        batch_submit(recorder, chain->drawn[index]);
        if (!recorder->gpu->lost && vk.QueuePresentKHR(recorder->queue, &info) < 0)
            close_swapchain(recorder, chain);
    } else {
        batch_submit(recorder, VK_NULL_HANDLE);
    }
    batch_begin(recorder);
}

/* In a batch of its own, so that the frame is drawn while the window has no image to give. */
void gpu_present(struct gpu *gpu, struct gpu_window *window, const struct gpu_frame *frame)
{
    struct presentation job = {window, *frame};
    ring_submit(gpu);
    SEND(gpu, record_presentation, &job);
    ring_end_batch(gpu);
}

struct gpu_window *gpu_open_window(struct gpu *gpu, HWND handle)
{
    const struct adapter *adapter = gpu->adapter;
    VkWin32SurfaceCreateInfoKHR info = {VK_STRUCTURE_TYPE_WIN32_SURFACE_CREATE_INFO_KHR, NULL, 0,
                                        GetModuleHandleW(NULL), handle};
    struct gpu_window *window = calloc(1, sizeof(*window));
    if (window && vk.CreateWin32SurfaceKHR(adapter->instance, &info, NULL, &window->surface) >= 0) {
        VkBool32 is_supported = VK_FALSE;
        vk.GetPhysicalDeviceSurfaceSupportKHR(adapter->handle, adapter->queue_family,
                                              window->surface, &is_supported);
        if (is_supported)
            return window;
        vk.DestroySurfaceKHR(adapter->instance, window->surface, NULL);
    }
    free(window);
    return NULL;
}

static void record_closing(struct recorder *recorder, const void *arguments)
{
    struct gpu_window *window = *(struct gpu_window *const *)arguments;
    close_swapchain(recorder, &window->chain);
}

void gpu_close_window(struct gpu *gpu, struct gpu_window *window)
{
    if (!window)
        return;
    SEND(gpu, record_closing, &window);
    gpu_finish(gpu);
    if (!ring_is_abandoned(gpu))
        vk.DestroySurfaceKHR(gpu->adapter->instance, window->surface, NULL);
    free(window);
}
