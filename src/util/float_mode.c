#include "util/float_mode.h"

#if defined(__GNUC__) && defined(__SSE2__)

#define SSE_DEFAULT 0x1f80U
#define SSE_FLAGS 0x3fU
#define X87_EXCEPTION_MASKS 0x3fU
/* The C library may use the x87, and expects the precision that the system starts with. */
#ifdef _WIN32
#define X87_DEFAULT 0x27fU
#else
#define X87_DEFAULT 0x37fU
#endif

static void set_sse(uint32_t control)
{
    __asm__ volatile("ldmxcsr %0" : : "m"(control) : "memory");
}

static void set_x87(uint16_t control)
{
    __asm__ volatile("fldcw %0" : : "m"(control) : "memory");
}

struct float_mode float_mode_reset(void)
{
    struct float_mode found = {0};
    __asm__ volatile("stmxcsr %0; fnstcw %1" : "=m"(found.sse), "=m"(found.x87));
    if ((found.sse & ~SSE_FLAGS) != SSE_DEFAULT)
        set_sse(SSE_DEFAULT);
    if (found.x87 != X87_DEFAULT)
        set_x87(X87_DEFAULT);
    return found;
}

void float_mode_restore(struct float_mode mode)
{
    uint32_t sse;
    __asm__ volatile("stmxcsr %0" : "=m"(sse) : : "memory");
    if (sse != mode.sse)
        set_sse(mode.sse);
    /* On the x87, a flag that we raised would trap once it is unmasked. */
    if (~(uint32_t)mode.x87 & X87_EXCEPTION_MASKS)
        __asm__ volatile("fnclex");
    if (mode.x87 != X87_DEFAULT)
        set_x87(mode.x87);
}

#else

struct float_mode float_mode_reset(void)
{
    struct float_mode found;
    fegetenv(&found.environment);
    fesetenv(FE_DFL_ENV);
    return found;
}

void float_mode_restore(struct float_mode mode)
{
    fesetenv(&mode.environment);
}

#endif
