/* Turns a decoded program into IR and reflection. This is what both bytecode families share. */
#ifndef DXSPV_TRANSLATE_TRANSLATION_H
#define DXSPV_TRANSLATE_TRANSLATION_H

#include "bytecode/program.h"
#include "ir/flow.h"
#include "ir/image.h"
#include "translate/link/map.h"

#include <dxspv/options.h>

#define LOCATION_COUNT 32
#define REGISTER_SIZE 16U
/* Uniform buffers, storage buffers, textures and images. */
#define OPENGL_BINDING_CLASSES 4

struct binding {
    dxspv_binding reflected;
    const dxspv_array_rule *array; /* or NULL */
    bool live;
};

/* A buffer of four-lane registers, or the push constants that stand for one. */
struct constant_buffer {
    ir_value variable;
    uint32_t binding;
};

struct specialization {
    uint32_t id;
    ir_value value;
};

struct translation {
    struct task *task;
    const struct program *program;
    const dxspv_options *options; /* checked, and with no DEFAULT target */
    bool guarded;                 /* the float profile is not NONE */

    /* Its lists are these instead. Bindings that are not live are to be left out. */
    dxspv_reflection reflection;
    LIST(dxspv_element) inputs, outputs;
    LIST(struct binding) bindings;
    LIST(dxspv_definition) definitions;
    LIST(struct specialization) specializations;

    uint32_t spare_bindings, opengl_bindings[OPENGL_BINDING_CLASSES]; /* how many are given out */
    uint32_t taken_locations;                                         /* by outputs */
    struct mapping *mapped_inputs, *mapped_outputs;                   /* NULL without a map */

    uint32_t ruled_values; /* a bit for each dxspv_value that has a rule */
    struct constant_buffer uniforms;
    LIST(struct constant_buffer) value_buffers;
    ir_value point_coordinates; /* the variable */

    struct ir_register discarded; /* lane 0: the pixel is dead, but still helps its neighbours */
    bool discard_pending;

    /* The selects that a translation with no float facts would make, and those that were made. */
    uint32_t guards_considered, guards_made;

    struct ir ir;
};

/* Leaves a finished IR. */
void translate(struct translation *t, struct task *task, const struct program *program,
               const dxspv_options *options);
/* What translate() does before and after the program's own part. */
void start_translation(struct translation *t, struct task *task, const struct program *program,
                       const dxspv_options *options, uint32_t expected_nodes);
void finish_translation(struct translation *t);
void translate_sm1(struct translation *t);
void translate_sm4(struct translation *t);
/* Turns a program into the geometry shader that follows it. See dxspv_options.pass_through. */
void describe_pass_through(struct task *task, uint32_t primitive, struct program *program);

static inline bool has_option(const struct translation *t, uint32_t flags)
{
    return t->options->flags & flags;
}

static inline bool is_promised(const struct translation *t, dxspv_features feature)
{
    return t->options->promised_features & feature;
}

static inline bool targets_opengl(const struct translation *t)
{
    return t->options->target == DXSPV_TARGET_OPENGL_4_5;
}

/* In shader models 1 to 3, 0 * inf and 0 * NaN are 0. */
static inline bool zero_wins(const struct translation *t)
{
    return t->reflection.float_profile < DXSPV_FLOAT_FAST;
}

static inline bool has_float_controls(const struct translation *t)
{
    return t->guarded && !targets_opengl(t) && !has_option(t, DXSPV_OPTION_NO_FLOAT_CONTROLS);
}

static inline bool device_flushes(const struct translation *t)
{
    return is_promised(t, DXSPV_FEATURE_DENORM_FLUSH) && has_float_controls(t);
}

static inline void add_mode(struct translation *t, SpvExecutionMode mode)
{
    ir_add_mode(&t->ir, (struct ir_mode){.mode = mode});
}

static inline void add_mode_with(struct translation *t, SpvExecutionMode mode, uint32_t literal)
{
    ir_add_mode(&t->ir, (struct ir_mode){mode, 1, {literal}});
}

static inline void locate_instruction(struct translation *t, const struct instruction *instruction)
{
    /* Looking up the mnemonic is only worth it if someone listens. */
    if (t->task->diagnose)
        task_locate(t->task, instruction->offset, program_mnemonic(t->program, instruction));
}

/* `prefix`, and `number` unless it is DXSPV_NONE; NULL unless debug names are wanted. */
const char *debug_name(struct translation *t, const char *prefix, uint32_t number);

/* bindings.c */

/* Gives the binding its place, from the rules or by default. Returns its index in t->bindings. */
uint32_t add_binding(struct translation *t, const dxspv_binding *binding);
/* A binding may have several variables, of different types. */
ir_value add_bound_variable(struct translation *t, uint32_t binding, struct ir_variable variable);

static inline dxspv_binding *binding_at(struct translation *t, uint32_t binding)
{
    return &t->bindings.items[binding].reflected;
}

/* NULL if there is none, or if a rule of another kind comes first. */
const dxspv_array_rule *find_array_rule(const struct translation *t, const dxspv_binding *binding);
const dxspv_pair_rule *find_pair_rule(const struct translation *t, const dxspv_binding *binding);
/* The register's element of the rule's array, plus `index` unless that is 0. Without a rule, just
 * `index`. */
ir_value array_element(struct translation *t, const dxspv_array_rule *rule, uint32_t register_index,
                       ir_value index);
/* Of a binding that is one register: 0 unless it lies in an array. */
ir_value own_element(struct translation *t, uint32_t binding);

/* One unnumbered uniform buffer. */
static inline dxspv_binding constants_binding(dxspv_binding_kind kind)
{
    return (dxspv_binding){.kind = kind,
                           .count = 1,
                           .name = "",
                           .descriptor = DXSPV_DESCRIPTOR_UNIFORM_BUFFER,
                           .access = DXSPV_ACCESS_READ,
                           .sampler_index = DXSPV_NONE};
}

/* What a dxspv_source names. In the set of push constants, `binding` is the offset of one word. */
struct constant_buffer value_buffer(struct translation *t, uint32_t set, uint32_t binding);
void declare_constant_buffer(struct translation *t, struct constant_buffer *buffer,
                             const dxspv_binding *binding, ir_type scalar);
/* Makes the buffer at least so long. */
void reach_registers(struct translation *t, const struct constant_buffer *buffer, uint32_t count);
/* The buffer grows to hold the register. `outer` picks one of an array of buffers. */
ir_value load_constant(struct translation *t, const struct constant_buffer *buffer, ir_value outer,
                       uint32_t index);
/* Gives 0 unless the index is below `count`, or the device has promised to do so itself. */
ir_value load_constant_at(struct translation *t, const struct constant_buffer *buffer,
                          ir_value outer, ir_value index, uint32_t count);
/* An element of a variable's inner array, or 0 if the index is past its end. */
ir_value load_bounded(struct ir *ir, ir_value variable, ir_value outer, ir_value index,
                      uint32_t count);
/* A read-only array of constants. It keeps the pointer. */
ir_value add_table(struct translation *t, const ir_value *elements, uint32_t count);

/* interface.c */

/* `fallback`, unless a rule names the semantic. */
uint32_t ruled_location(const dxspv_location_rule *rules, uint32_t rule_count, const char *semantic,
                        uint32_t semantic_index, uint32_t fallback);
ir_value add_built_in(struct translation *t, enum ir_storage storage, ir_type type,
                      SpvBuiltIn built_in);
/* From enum sm4_interpolation to enum ir_variable_flag. */
uint32_t interpolation_flags(uint32_t interpolation);
bool is_output_wanted(const struct translation *t, uint32_t location);
/* It is an error if the location is taken. */
ir_value add_output(struct translation *t, struct ir_variable variable);
ir_value add_render_target(struct translation *t, uint32_t location, ir_type scalar);
/* Reorders a pixel's colour as the options ask. */
ir_value swizzle_for_target(struct translation *t, uint32_t location, ir_value color);
/* From Direct3D's clip space to the host's. */
ir_value adjust_position(struct translation *t, ir_value position);
bool adjusts_position(const struct translation *t);

/* An output's lanes that go to transform feedback. */
struct capture {
    uint32_t element; /* in t->outputs */
    uint32_t first_lane, lane_count;
};

struct capture find_capture(struct translation *t, const dxspv_capture *wanted);
/* Captures `whole`, which is 0 or a variable that holds the element's register unchanged, and
 * returns 0; or else returns a new variable, to which the lanes have to be stored. */
ir_value add_capture(struct translation *t, const dxspv_capture *wanted, struct capture capture,
                     ir_value whole, ir_type scalar);

/* discard.c */

/* `helps` says that derivatives may still be taken, for which the pixel has to keep running. */
void discard_if(struct translation *t, ir_value condition, bool helps);
/* Ends the pixels that were kept running. */
void finish_discards(struct translation *t);

#endif
