/* What the readers of fx_2_0 and of its successors share. Both formats are a pool of data, and then
 * a stream of records that refer to it by offsets. */
#ifndef DXSPV_EFFECT_READER_H
#define DXSPV_EFFECT_READER_H

#include "effect/effect.h"

/* Bytes of the file that are yet to be read. */
struct span {
    uint32_t at, end;
};

/* The public structs' lists are constant, so these keep a way to change what is in them. */

struct object {
    dxspv_effect_object api;
    struct effect_shader *shader;
    struct effect_state *states;
};

struct parameter {
    dxspv_effect_parameter api;
    struct parameter *members;
    struct object *objects;
    uint32_t *defaults;
    uint32_t steps; /* that a walk through all its elements and members takes */
};

struct pass {
    dxspv_effect_pass api;
    struct effect_state *states;
};

struct technique {
    dxspv_effect_technique api;
    struct pass *passes;
};

struct reader {
    struct task *task;
    const uint8_t *file;
    struct span pool, stream;
    uint64_t budget;
    uint32_t depth;

    uint32_t value_count;
    LIST(struct parameter *) parameters, buffers;
    LIST(struct technique *) techniques;
    LIST(struct effect_shader *) shaders;
    LIST(struct effect_state *) states;
    /* The parameters by a hash of their names, from the first search on. */
    const struct parameter **by_name;
    uint32_t by_name_mask;
};

/* reader.c */

/* Counts bytes of memory or steps of work against the budget. */
void fx_spend(struct reader *reader, uint64_t cost);
/* Zeroed, and paid for. */
void *fx_allocate(struct reader *reader, uint64_t count, size_t item_size);
/* Pointers to the public structs that start each item. */
const void *fx_point_at(struct reader *reader, const void *items, uint32_t count, size_t item_size);
#define POINT_AT(reader, items, count) fx_point_at(reader, items, count, sizeof(*(items)))

/* To be undone by reader->depth--. */
void fx_descend(struct reader *reader);

uint32_t fx_take_word(struct reader *reader, struct span *span);
/* A number of items, which are yet to come and have at least this size. */
uint32_t fx_take_count(struct reader *reader, struct span *span, uint32_t item_size);
/* A size, that many bytes, and their padding to four. */
struct span fx_take_block(struct reader *reader, struct span *span);
/* The pool from the offset that comes next. */
struct span fx_take_pointer(struct reader *reader, struct span *span);
/* "" if the span is empty. */
const char *fx_text_at(struct reader *reader, struct span span);

static inline uint32_t fx_next_word(struct reader *reader)
{
    return fx_take_word(reader, &reader->stream);
}

static inline struct span fx_next_pointer(struct reader *reader)
{
    return fx_take_pointer(reader, &reader->stream);
}

/* parameters.c */

/* A parameter that is no array, and has nothing yet. */
struct parameter fx_blank_parameter(dxspv_parameter_kind kind, const char *type_name);
/* `count` is 0 unless it is an array. */
void fx_set_elements(struct parameter *parameter, uint32_t count);
void fx_set_numbers(struct reader *reader, struct parameter *parameter, dxspv_scalar_type type,
                    uint32_t rows, uint32_t columns);
/* Once its elements, numbers and members are known. */
void fx_count_values(struct reader *reader, struct parameter *parameter);
/* Gives it its defaults, which are zeros if `source` is NULL. */
void fx_read_defaults(struct reader *reader, struct parameter *parameter, struct span *source);
void fx_make_objects(struct reader *reader, struct parameter *parameter);
/* Lists it in the effect, and gives it its place among the host's values. */
void fx_add_parameter(struct reader *reader, struct parameter *parameter);
/* NULL if there is none. Every parameter must have been added. */
const struct parameter *fx_find_parameter(struct reader *reader, const char *name, size_t length);
/* The same, but the effect is refused if there is none. */
const struct parameter *fx_need_parameter(struct reader *reader, const char *name, size_t length);

/* states.c */

struct effect_state *fx_make_states(struct reader *reader, uint32_t count, dxspv_effect_pass *pass);
/* Sets what follows from the format's number for the state. */
void name_fx2_state(struct reader *reader, struct effect_state *state, uint32_t number);
void name_fx4_state(struct reader *reader, struct effect_state *state, uint32_t number);
/* Sets the state from an element of this parameter. */
void fx_set_source(struct reader *reader, struct effect_state *state,
                   const dxspv_effect_parameter *source);
void fx_set_literal(struct effect_state *state, const dxspv_effect_parameter *literal);
void fx_add_inputs(struct reader *reader, struct effect_state *state,
                   const dxspv_effect_parameter *const *added, uint32_t count);
/* It gives the state's numbers, or the element of its source. */
void fx_set_expression(struct reader *reader, struct effect_state *state, struct span code);
/* Works out the state's defaults, and the shader that it gives its pass. */
void fx_finish_state(struct reader *reader, struct effect_state *state, const uint32_t *defaults);

/* feeds.c */

const struct expression *fx_read_expression(struct reader *reader, struct span code);
/* The object has none if the span is empty. */
void fx_add_shader(struct reader *reader, struct object *object, struct span code);
/* fx_2_0: ties its constants and its preshader to the parameters. */
void fx_feed_shader(struct reader *reader, struct effect_shader *shader);

/* fx2.c and fx4.c: reader->stream starts after the version. */

void read_fx2(struct reader *reader);
void read_fx4(struct reader *reader, bool is_fx5);

#endif
