/* LZO1X. Its library is under the GPL, which would then cover the command. */
#include "formats/lzo.h"

#include "util/common.h"

#define FAR_DISTANCE 16384
#define LONG_RUN 4

struct lzo {
    const uint8_t *in, *in_end;
    uint8_t *start, *out, *out_end;
    bool has_failed;
};

static size_t take_byte(struct lzo *lzo)
{
    lzo->has_failed |= lzo->in == lzo->in_end;
    return lzo->has_failed ? 0 : *lzo->in++;
}

/* A field of 0 is continued: each further 0 adds 255. */
static size_t take_length(struct lzo *lzo, size_t code, size_t mask)
{
    size_t length = code & mask, more = length;
    for (size_t step = mask; !more && !lzo->has_failed; step = 255) {
        more = take_byte(lzo);
        length += step + more;
    }
    return length;
}

static void copy_literals(struct lzo *lzo, size_t count)
{
    lzo->has_failed |=
        count > (size_t)(lzo->in_end - lzo->in) || count > (size_t)(lzo->out_end - lzo->out);
    if (lzo->has_failed)
        return;
    memcpy(lzo->out, lzo->in, count);
    lzo->in += count;
    lzo->out += count;
}

static void copy_match(struct lzo *lzo, size_t distance, size_t length)
{
    lzo->has_failed |=
        distance > (size_t)(lzo->out - lzo->start) || length > (size_t)(lzo->out_end - lzo->out);
    if (lzo->has_failed)
        return;
    uint8_t *out = lzo->out;
    const uint8_t *from = out - distance;
    for (size_t i = 0; i < length; i++)
        out[i] = from[i];
    lzo->out += length;
}

/* `literals` is how many came just before, and becomes how many follow. False at the end mark. */
static bool take_instruction(struct lzo *lzo, size_t *literals)
{
    size_t code = take_byte(lzo);
    if (code < 16 && *literals == 0) {
        *literals = 3 + take_length(lzo, code, 15);
        return true;
    }
    if (code < 16) {
        bool follows_run = *literals >= LONG_RUN;
        size_t distance = take_byte(lzo) * 4 + (code >> 2) + (follows_run ? 2049 : 1);
        copy_match(lzo, distance, follows_run ? 3 : 2);
        *literals = code & 3;
    } else if (code >= 64) {
        copy_match(lzo, take_byte(lzo) * 8 + (code >> 2 & 7) + 1, (code >> 5) + 1);
        *literals = code & 3;
    } else {
        bool is_far = code < 32;
        size_t length = 2 + take_length(lzo, code, is_far ? 7 : 31), low = take_byte(lzo);
        size_t distance = take_byte(lzo) * 64 + (low >> 2) +
                          (!is_far    ? 1
                           : code & 8 ? 2 * FAR_DISTANCE
                                      : FAR_DISTANCE);
        if (is_far && distance == FAR_DISTANCE)
            return false;
        copy_match(lzo, distance, length);
        *literals = low & 3;
    }
    return true;
}

int lzo_decompress(const char *from, char *to, int size, int capacity)
{
    const uint8_t *in = (const uint8_t *)from;
    uint8_t *out = (uint8_t *)to;
    struct lzo lzo = {in, in + size, out, out, out + capacity};
    size_t literals = size > 0 && *in > 17 ? take_byte(&lzo) - 17 : 0;
    do
        copy_literals(&lzo, literals);
    while (!lzo.has_failed && take_instruction(&lzo, &literals));
    return lzo.has_failed ? -1 : (int)(lzo.out - out);
}
