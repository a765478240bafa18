/* The card's switches and meters. The layer and a test both map them from the file that
 * DXSPV_CARD_PANEL names, which reaches across Wine. */
#ifndef DXSPV_TESTS_CARD_PANEL_H
#define DXSPV_TESTS_CARD_PANEL_H

#include <stdint.h>

enum heap {
    HEAP_VIDEO,
    HEAP_SYSTEM,
    HEAP_APERTURE, /* the video memory that can be mapped */
    HEAP_COUNT
};

enum {
    VIDEO_SIZE = 96 << 20,
    SYSTEM_SIZE = 256 << 20,
    APERTURE_SIZE = 16 << 20,
    MAX_SAMPLERS = 4000,
    MAX_CUSTOM_BORDERS = 32
};

struct panel {
    _Atomic uint32_t is_bare;       /* it has no optional extension, and no optional format */
    _Atomic uint32_t has_libraries; /* of pipelines */
    _Atomic uint32_t is_stalled;    /* no fence is signalled */
    _Atomic uint32_t is_lost;
    /* Each fails that call until there is a new swapchain. */
    _Atomic uint32_t is_stale_at_acquire, is_stale_at_present;

    _Atomic uint32_t used[HEAP_COUNT], mapped; /* in bytes */
    _Atomic uint32_t vertex_heap;              /* of the last buffer that was bound */
    _Atomic uint32_t copied;                   /* bytes, between buffers */
    _Atomic uint32_t passes, swapchains, samplers;
    _Atomic uint32_t pipelines, libraries; /* a linked pipeline counts as neither */
    _Atomic uint32_t urgent_pipelines;     /* of any kind, on a thread that records commands */
    _Atomic uint32_t loaded_cache_size;
    _Atomic uint32_t chores; /* slow calls on the thread that created the device */
};

#endif
