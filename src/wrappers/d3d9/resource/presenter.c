/* Shows images in a window, through a Vulkan swapchain. */
#include "resource/resource.h"

static void close_swapchain(struct presenter *presenter, struct gpu *gpu)
{
    if (!presenter->handle)
        return;
    vk.DeviceWaitIdle(gpu->device);
    for (uint32_t i = 0; i < presenter->image_count; i++)
        vk.DestroySemaphore(gpu->device, presenter->drawn[i], NULL);
    vk.DestroySwapchainKHR(gpu->device, presenter->handle, NULL);
    *presenter = (struct presenter){presenter->window, presenter->surface};
}

void presenter_close(struct presenter *presenter, struct gpu *gpu)
{
    close_swapchain(presenter, gpu);
    if (presenter->surface)
        vk.DestroySurfaceKHR(gpu->adapter->instance, presenter->surface, NULL);
    *presenter = (struct presenter){0};
}

static void open_surface(struct presenter *presenter, struct gpu *gpu, HWND window)
{
    const struct adapter *adapter = gpu->adapter;
    VkWin32SurfaceCreateInfoKHR info = {VK_STRUCTURE_TYPE_WIN32_SURFACE_CREATE_INFO_KHR, NULL, 0,
                                        GetModuleHandleW(NULL), window};
    VkBool32 supported = VK_FALSE;
    VkSurfaceKHR surface;
    presenter_close(presenter, gpu);
    if (vk.CreateWin32SurfaceKHR(adapter->instance, &info, NULL, &surface) == VK_SUCCESS) {
        presenter->surface = surface;
        vk.GetPhysicalDeviceSurfaceSupportKHR(adapter->handle, adapter->queue_family, surface,
                                              &supported);
    }
    if (!supported) {
        log_message("Vulkan cannot present to this window");
        presenter_close(presenter, gpu);
    }
    presenter->window = window;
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
                                    bool synchronized)
{
    VkPresentModeKHR modes[16] = {VK_PRESENT_MODE_FIFO_KHR}, best = VK_PRESENT_MODE_FIFO_KHR;
    uint32_t count = COUNT_OF(modes);
    if (vk.GetPhysicalDeviceSurfacePresentModesKHR(adapter->handle, surface, &count, modes) < 0)
        count = 0;
    /* Immediate and mailbox have the lowest values. */
    for (uint32_t i = 0; i < count && !synchronized; i++)
        best = modes[i] < best ? modes[i] : best;
    return best;
}

static bool open_swapchain(struct presenter *presenter, struct gpu *gpu, VkExtent2D extent,
                           bool synchronized)
{
    const struct adapter *adapter = gpu->adapter;
    VkSurfaceCapabilitiesKHR limits;
    if (vk.GetPhysicalDeviceSurfaceCapabilitiesKHR(adapter->handle, presenter->surface, &limits) <
        0)
        return false;
    if (limits.currentExtent.width != UINT32_MAX)
        extent = limits.currentExtent;
    VkSurfaceFormatKHR format = choose_format(adapter, presenter->surface);
    VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = presenter->surface,
        .minImageCount = larger(limits.minImageCount, limits.maxImageCount == 2 ? 2 : 3),
        .imageFormat = format.format,
        .imageColorSpace = format.colorSpace,
        .imageExtent = extent,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .preTransform = limits.currentTransform,
        .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
        .presentMode = choose_mode(adapter, presenter->surface, synchronized),
        .clipped = VK_TRUE};
    VkSwapchainKHR handle;
    if (!extent.width || !extent.height || vk.CreateSwapchainKHR(gpu->device, &info, NULL, &handle))
        return false;

    presenter->handle = handle;
    presenter->extent = extent;
    uint32_t count = 0;
    vk.GetSwapchainImagesKHR(gpu->device, handle, &count, NULL);
    bool whole = count <= COUNT_OF(presenter->images) &&
                 vk.GetSwapchainImagesKHR(gpu->device, handle, &count, presenter->images) >= 0;
    VkSemaphoreCreateInfo semaphore = {VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    while (whole && presenter->image_count < count) {
        VkSemaphore *drawn = &presenter->drawn[presenter->image_count];
        whole = vk.CreateSemaphore(gpu->device, &semaphore, NULL, drawn) == VK_SUCCESS;
        presenter->image_count += whole;
    }
    if (!whole)
        close_swapchain(presenter, gpu);
    return whole;
}

static bool acquire(struct presenter *presenter, struct gpu *gpu, HWND window, bool synchronized,
                    uint32_t *index)
{
    RECT client;
    if (!GetClientRect(window, &client) || IsRectEmpty(&client))
        return false;
    VkExtent2D extent = {(uint32_t)client.right, (uint32_t)client.bottom};
    if (window != presenter->window)
        open_surface(presenter, gpu, window);
    if (extent.width != presenter->extent.width || extent.height != presenter->extent.height)
        close_swapchain(presenter, gpu);

    for (int attempt = 0; attempt < 2 && presenter->surface; attempt++) {
        if (!presenter->handle && !open_swapchain(presenter, gpu, extent, synchronized))
            return false;
        if (vk.AcquireNextImageKHR(gpu->device, presenter->handle, UINT64_MAX,
                                   gpu_batch(gpu)->image_acquired, VK_NULL_HANDLE, index) >= 0)
            return true;
        close_swapchain(presenter, gpu);
    }
    return false;
}

/* False if nothing is left of the rectangle. */
static bool clip_corners(const RECT *rect, VkExtent2D extent, VkOffset3D corners[2])
{
    RECT part = {0, 0, (LONG)extent.width, (LONG)extent.height};
    bool is_left = !rect || IntersectRect(&part, &part, rect);
    corners[0] = (VkOffset3D){part.left, part.top, 0};
    corners[1] = (VkOffset3D){part.right, part.bottom, 1};
    return is_left;
}

void presenter_show(struct presenter *presenter, struct level source, const RECT *from, HWND window,
                    const RECT *to, bool synchronized)
{
    const VkImageAspectFlags color = VK_IMAGE_ASPECT_COLOR_BIT;
    const VkImageLayout layout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    struct gpu *gpu = source.image->gpu;
    uint32_t index;
    if (gpu->lost || !acquire(presenter, gpu, window, synchronized, &index)) {
        gpu_submit(gpu, VK_NULL_HANDLE);
        return;
    }

    VkImage image = presenter->images[index];
    VkImageBlit region = {level_layers(source, color), {{0}}, {color, 0, 0, 1}};
    gpu_change_layout(gpu, image, color, VK_IMAGE_LAYOUT_UNDEFINED, layout);
    if (to || from) {
        vk.CmdClearColorImage(gpu->commands, image, layout, &(VkClearColorValue){0}, 1,
                              &(VkImageSubresourceRange){color, 0, 1, 0, 1});
    }
    if (clip_corners(from, level_extent(source), region.srcOffsets) &&
        clip_corners(to, presenter->extent, region.dstOffsets)) {
        bool scales = from || to ||
                      memcmp(region.srcOffsets, region.dstOffsets, sizeof(region.srcOffsets)) != 0;
        vk.CmdBlitImage(gpu_begin_transfer(gpu), source.image->handle, VK_IMAGE_LAYOUT_GENERAL,
                        image, layout, 1, &region, scales ? VK_FILTER_LINEAR : VK_FILTER_NEAREST);
    }
    gpu_change_layout(gpu, image, color, layout, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    gpu_submit(gpu, presenter->drawn[index]);

    VkPresentInfoKHR info = {.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                             .waitSemaphoreCount = 1,
                             .pWaitSemaphores = &presenter->drawn[index],
                             .swapchainCount = 1,
                             .pSwapchains = &presenter->handle,
                             .pImageIndices = &index};
    if (!gpu->lost && vk.QueuePresentKHR(gpu->queue, &info) < 0)
        close_swapchain(presenter, gpu);
}
