/* Pixels of the formats that Vulkan lacks. */
#include "image/format.h"

static const uint8_t *bytes_at(const struct pixels *source, uint32_t x, uint32_t y, size_t size)
{
    return source->data + y * source->pitch + x * size;
}

void convert_r8g8b8(const struct pixels *source, uint32_t x, uint32_t y, void *pixel)
{
    const uint8_t *in = bytes_at(source, x, y, 3);
    memcpy(pixel, (uint8_t[]){in[0], in[1], in[2], 255}, 4);
}

void convert_p8(const struct pixels *source, uint32_t x, uint32_t y, void *pixel)
{
    memcpy(pixel, &source->palette[*bytes_at(source, x, y, 1)], 4);
}

void convert_a8p8(const struct pixels *source, uint32_t x, uint32_t y, void *pixel)
{
    const uint8_t *in = bytes_at(source, x, y, 2);
    PALETTEENTRY entry = source->palette[in[0]];
    entry.peFlags = in[1];
    memcpy(pixel, &entry, 4);
}

void convert_a4l4(const struct pixels *source, uint32_t x, uint32_t y, void *pixel)
{
    uint8_t in = *bytes_at(source, x, y, 1);
    memcpy(pixel, (uint8_t[]){(uint8_t)((in & 15) * 17), (uint8_t)((in >> 4) * 17)}, 2);
}

/* Both of the lowest two values mean -1. */
static int16_t widen_signed(int byte)
{
    int value = (byte & 127) - (byte & 128);
    return (int16_t)((value < -INT8_MAX ? -INT8_MAX : value) * INT16_MAX / INT8_MAX);
}

/* Drivers take it to eight bits first, so the lowest value is -1 and the next is above that. */
static int16_t widen_five_bits(int bits)
{
    int value = (bits & 15) - (bits & 16);
    return widen_signed(value < 0 ? value * 8 : (value * INT8_MAX + 7) / 15);
}

static void store_bump(void *pixel, int16_t u, int16_t v, int luminance, int most)
{
    memcpy(pixel, (int16_t[]){u, v, (int16_t)(luminance * INT16_MAX / most), INT16_MAX}, 8);
}

void convert_l6v5u5(const struct pixels *source, uint32_t x, uint32_t y, void *pixel)
{
    const uint8_t *in = bytes_at(source, x, y, 2);
    int bits = in[0] | in[1] << 8;
    store_bump(pixel, widen_five_bits(bits), widen_five_bits(bits >> 5), bits >> 10, 63);
}

void convert_x8l8v8u8(const struct pixels *source, uint32_t x, uint32_t y, void *pixel)
{
    const uint8_t *in = bytes_at(source, x, y, 4);
    store_bump(pixel, widen_signed(in[0]), widen_signed(in[1]), in[2], 255);
}

static uint8_t to_byte(int scaled)
{
    return (uint8_t)(scaled < 0 ? 0 : smaller((uint32_t)(scaled + 128) >> 8, 255));
}

/* BT.601, with luma from 16 to 235. */
static void store_video(void *pixel, int luma, int u, int v)
{
    int base = 298 * (luma - 16);
    u -= 128;
    v -= 128;
    uint8_t bgra[] = {to_byte(base + 516 * u), to_byte(base - 100 * u - 208 * v),
                      to_byte(base + 409 * v), 255};
    memcpy(pixel, bgra, sizeof(bgra));
}

void convert_uyvy(const struct pixels *source, uint32_t x, uint32_t y, void *pixel)
{
    const uint8_t *pair = bytes_at(source, x / 2, y, 4);
    store_video(pixel, pair[x % 2 ? 3 : 1], pair[0], pair[2]);
}

void convert_yuy2(const struct pixels *source, uint32_t x, uint32_t y, void *pixel)
{
    const uint8_t *pair = bytes_at(source, x / 2, y, 4);
    store_video(pixel, pair[x % 2 ? 2 : 0], pair[1], pair[3]);
}

void convert_yv12(const struct pixels *source, uint32_t x, uint32_t y, void *pixel)
{
    size_t pitch = source->pitch / 2;
    const uint8_t *v = bytes_at(source, x / 2, source->height, 1) + y / 2 * pitch;
    store_video(pixel, *bytes_at(source, x, y, 1), v[(source->height + 1) / 2 * pitch], *v);
}

void convert_nv12(const struct pixels *source, uint32_t x, uint32_t y, void *pixel)
{
    const uint8_t *chroma = bytes_at(source, x / 2, source->height + y / 2, 2);
    store_video(pixel, *bytes_at(source, x, y, 1), chroma[0], chroma[1]);
}
