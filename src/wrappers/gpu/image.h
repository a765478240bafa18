/* Images, copies and windows. Layouts and barriers are the layer's concern. */
#ifndef DXSPV_WRAPPERS_GPU_IMAGE_H
#define DXSPV_WRAPPERS_GPU_IMAGE_H

#include "gpu/gpu.h"

struct gpu_image;
struct gpu_view;
struct gpu_window;

/* image.c */

/* NULL if there is no memory for it. Its contents are undefined. */
struct gpu_image *gpu_create_image(struct gpu *gpu, const VkImageCreateInfo *info,
                                   VkImageAspectFlags aspects);
/* With its views, once the commands so far have run. */
void gpu_retire_image(struct gpu *gpu, struct gpu_image *image);
/* An image keeps its views under keys of the caller's choice. NULL if it has none with this one. */
const struct gpu_view *gpu_find_view(const struct gpu_image *image, uint32_t key);
/* `info` lacks the image. NULL if there is no memory. */
const struct gpu_view *gpu_add_view(struct gpu *gpu, struct gpu_image *image, uint32_t key,
                                    VkImageViewCreateInfo info, VkImageUsageFlags usage);

/* transfer.c */

/* Into vertices or indices. If the batch has not yet used them, say so: no pass ends then. */
void gpu_copy_buffer(struct gpu *gpu, VkDescriptorBufferInfo to, VkDescriptorBufferInfo from,
                     bool is_first_use);
void gpu_read_buffer(struct gpu *gpu, const struct slice *readback, VkDescriptorBufferInfo from);
/* One level of one layer. The region's offset is that of the slice. */
void gpu_write_image(struct gpu *gpu, struct gpu_image *to, const struct slice *from,
                     VkBufferImageCopy region);
void gpu_read_image(struct gpu *gpu, const struct slice *readback, struct gpu_image *from,
                    VkBufferImageCopy region);
/* Between two images. It resolves colours if only the source has several samples. */
void gpu_copy_image(struct gpu *gpu, struct gpu_image *to, struct gpu_image *from,
                    const VkImageCopy *region);
/* Not for compressed formats. */
void gpu_zero_image(struct gpu *gpu, struct gpu_image *image);
void gpu_generate_mipmaps(struct gpu *gpu, struct gpu_image *image, VkFilter filter);

/* window.c */

struct gpu_frame {
    struct gpu_image *image;
    RECT from, to;   /* what they leave of the window is black */
    VkExtent2D size; /* of the window */
    bool is_synchronized;
};

/* NULL if Vulkan cannot present there. */
struct gpu_window *gpu_open_window(struct gpu *gpu, HWND handle);
/* It waits for the device. Accepts NULL. */
void gpu_close_window(struct gpu *gpu, struct gpu_window *window);
void gpu_present(struct gpu *gpu, struct gpu_window *window, const struct gpu_frame *frame);

#endif
