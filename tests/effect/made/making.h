/* Writes the parts of effects as Microsoft's compilers do, from the formats' own numbers. What
 * these give lasts until making_release. */
#ifndef DXSPV_TESTS_EFFECT_MAKING_H
#define DXSPV_TESTS_EFFECT_MAKING_H

#include "util/task.h"

typedef LIST(uint32_t) words;

void making_release(void);

static inline size_t size_of(words made)
{
    return made.count * sizeof(uint32_t);
}

/* Each gives the offset in bytes at which it put them. */
uint32_t put_bytes(words *to, const void *bytes, size_t size);
uint32_t put_text(words *to, const char *text);
/* With the size first. */
uint32_t put_block(words *to, const void *bytes, size_t size);
#define PUT(to, ...) put_bytes(to, (uint32_t[]){__VA_ARGS__}, sizeof((uint32_t[]){__VA_ARGS__}))
#define PUT_FLOATS(to, ...) put_bytes(to, (float[]){__VA_ARGS__}, sizeof((float[]){__VA_ARGS__}))

/* D3DXREGISTER_SET, D3DXPARAMETER_CLASS and D3DXPARAMETER_TYPE. */
enum {
    IN_B,
    IN_I,
    IN_C,
    IN_S
};
enum {
    SCALAR,
    VECTOR,
    BY_ROWS,
    BY_COLUMNS,
    OBJECT,
    STRUCT
};
enum {
    VOID,
    BOOL,
    INT,
    FLOAT,
    STRING,
    TEXTURE,
    SAMPLER_2D = 12,
    PIXEL_SHADER = 15,
    VERTEX_SHADER
};

/* An entry of a constant table, or a member. A list of them ends with a zeroed one. */
struct made_constant {
    const char *name;
    uint32_t set, index, count;
    uint32_t class, type, rows, columns, elements;
    const struct made_constant *members;
    const float *defaults; /* four for each register */
};

#define FLOAT4S(name, index, count)                          \
    {                                                        \
        name, IN_C, index, count, VECTOR, FLOAT, 1, 4, count \
    }

struct made_preshader {
    const struct made_constant *inputs;
    /* A line for each instruction, such as "204.3 c4 *i0 l4[i7]": the opcode in hex, the width, the
     * result and the sources. Each of those is a file (literals, inputs, temporaries, or c, b and n
     * for c#, b# and i#) and a lane. A * makes the first source a scalar. */
    const char *code;
    double literals[8];
};

words make_preshader(const struct made_preshader *preshader);
/* As from fx_4_0 on. Each literal is a lane's bits. */
words make_typed_preshader(const struct made_preshader *preshader);

/* Assembles a shader of models 1 to 3, and adds the comments that are not NULL. */
words make_shader(const char *text, const struct made_constant *constants,
                  const struct made_preshader *preshader);

/* A DXBC container with these tags, four letters each. */
words make_container(const char *tags, const words *chunks);

#endif
