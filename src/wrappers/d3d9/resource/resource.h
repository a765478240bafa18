/* The objects that a device makes. */
#ifndef DXSPV_WRAPPERS_D3D9_RESOURCE_RESOURCE_H
#define DXSPV_WRAPPERS_D3D9_RESOURCE_RESOURCE_H

#include "gpu/draw.h"
#include "image/image.h"
#include "object.h"

enum {
    MAX_BACK_BUFFERS = 30
};

/* What the levels of one texture share: GetDC locks them all. */
struct locks {
    uint32_t count;
    bool by_context;
};

/* A surface, or a level of a volume texture. */
struct surface {
    struct object object;
    struct level level;
    struct object *container; /* a texture or a swap chain; NULL stands for the device */
    struct locks *locks;
    bool locked;
    DWORD lock_flags;
    D3DBOX locked_box;
    HDC context; /* between GetDC and ReleaseDC */
    HANDLE bitmap;
};

struct texture {
    struct object object;
    struct image image;
    struct image *snapshot; /* what draws sample while it is their target */
    struct locks locks;
    DWORD first_level;                /* SetLOD */
    struct texture *next, **previous; /* among the managed ones */
    struct surface levels[];          /* by face, then by level */
};

/* Vertices or indices. The program writes to `copy` if there is one, and else to `memory`. */
struct buffer {
    struct object object;
    D3DVERTEXBUFFER_DESC desc;
    struct slice memory;
    uint8_t *copy;
    uint32_t dirty_start, dirty_end; /* what the memory lacks of the copy */
    uint64_t last_batch;             /* that uses the memory */
    uint32_t lock_count;
    uint32_t promise_count; /* the locks since the last with neither DISCARD nor NOOVERWRITE */
    bool is_pinned;         /* it has no memory: each draw takes what it needs of the copy */
    bool is_read;           /* the program has needed its contents back, so keep them at hand */
};

struct declaration {
    struct object object;
    DWORD fvf;
    bool pretransformed;
    uint32_t streams; /* a bit for each that it reads */
    uint32_t count;
    D3DVERTEXELEMENT9 elements[]; /* and D3DDECL_END */
};

struct shader {
    struct object object;
    struct program *program;
    size_t
        replaced_size; /* of the program's own code, which follows if the player's took its place */
    bool needs_software;
    bool was_refused; /* by a draw in hardware vertex processing */
};

struct swap_chain {
    struct object object;
    D3DPRESENT_PARAMETERS parameters;
    struct surface *back_buffers[MAX_BACK_BUFFERS];
    struct image front_buffer;
    D3DDISPLAYMODE mode; /* that the beam follows */
    D3DPRESENTSTATS statistics;
};

/* creation.c. These are for the program's own resources. `shared` is a Create method's. */

HRESULT admit_image(const struct device *device, struct image_desc *desc, const HANDLE *shared);
HRESULT admit_buffer(const struct device *device, const D3DVERTEXBUFFER_DESC *desc,
                     const HANDLE *shared);

/* surface.c */

/* A surface with an image of its own, and one holder. */
HRESULT surface_create(struct device *device, const struct image_desc *desc,
                       struct surface **result);
void surface_init_level(struct surface *surface, struct texture *texture, struct level level);
HRESULT WINAPI surface_get_desc(struct surface *surface, D3DSURFACE_DESC *desc);
HRESULT WINAPI surface_lock_rect(struct surface *surface, D3DLOCKED_RECT *locked, const RECT *rect,
                                 DWORD flags);
HRESULT WINAPI volume_get_desc(struct surface *volume, D3DVOLUME_DESC *desc);
HRESULT WINAPI volume_lock_box(struct surface *volume, D3DLOCKED_BOX *locked, const D3DBOX *box,
                               DWORD flags);
HRESULT WINAPI surface_unlock(struct surface *surface);
/* Roughly what a driver would need for it. */
uint64_t image_video_size(const struct image *image);

/* gdi.c */

HRESULT WINAPI surface_get_dc(struct surface *surface, HDC *result);
HRESULT WINAPI surface_release_dc(struct surface *surface, HDC context);

/* buffer.c */

HRESULT WINAPI buffer_lock(struct buffer *buffer, UINT offset, UINT size, void **data, DWORD flags);
HRESULT WINAPI buffer_unlock(struct buffer *buffer);
/* Where a draw finds the bytes from `offset`. It will read no more than `needed` of them. */
bool buffer_prepare(struct buffer *buffer, uint64_t offset, uint64_t needed,
                    VkDescriptorBufferInfo *range);

/* After that: whether the range serves later draws too, until its DIRTY_* is set. */
static inline bool buffer_is_settled(const struct buffer *buffer)
{
    return !buffer->is_pinned && buffer->dirty_start == buffer->dirty_end;
}

/* declaration.c */

/* The device's own declaration for an FVF, or NULL. */
struct declaration *declaration_for_fvf(struct device *device, DWORD fvf);
void declarations_free(struct device *device);
/* A D3DDECLUSAGE, or one past the last. */
uint8_t usage_of_semantic(const char *semantic);
const D3DVERTEXELEMENT9 *declaration_find(const struct declaration *declaration, uint32_t usage,
                                          uint32_t index);
VkFormat element_format(const D3DVERTEXELEMENT9 *element);
/* Up to the end of the last element. */
uint32_t declaration_stride(const struct declaration *declaration);

/* swap_chain.c */

/* Checks the parameters, and fills in their defaults. The other two need that done. */
HRESULT swap_chain_complete(const struct device *device, D3DPRESENT_PARAMETERS *parameters);
/* The swap chain has one holder. */
HRESULT swap_chain_create(struct device *device, const D3DPRESENT_PARAMETERS *parameters,
                          struct swap_chain **result);
/* Gives it new buffers, or leaves it as it was. */
HRESULT swap_chain_rebuild(struct swap_chain *chain, const D3DPRESENT_PARAMETERS *parameters);

/* presenter.c */

struct showing {
    struct level source;
    HWND window;
    const RECT *from, *to;     /* NULL for the whole */
    const D3DGAMMARAMP *gamma; /* or NULL */
    UINT interval;             /* the refreshes for which it stays; 0 waits for none */
    bool keeps_rest;           /* of the window, which may else turn black */
};

/* From another device that has shown in it. Call it without the device's lock. */
void presenter_take_window(const struct device *device, HWND window);
/* Whether Vulkan shows it, and so keeps the interval. */
bool presenter_show(struct device *device, const struct showing *showing);
/* Gives up that window, or with NULL all. */
void presenter_close(struct device *device, HWND window);

#endif
