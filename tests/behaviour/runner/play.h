/* One pass through a case: the state that its directives build up. */
#ifndef DXSPV_TESTS_BEHAVIOUR_PLAY_H
#define DXSPV_TESTS_BEHAVIOUR_PLAY_H

#include "assembly/buffer.h"
#include "player.h"

/* What the runner varies on its own. */
struct variant {
    dxspv_target target;
    bool promises; /* all the device's features */
    enum {
        STATE_FIXED,
        STATE_SPECIALIZED,
        STATE_AS_DEFAULTS, /* of specialization constants that get no values */
    } state;
};

/* Which alternative each repeating directive takes. It counts like an odometer. */
struct choices {
    struct {
        uint32_t taken, count;
    } wheels[16];
    uint32_t count;
};

struct tolerance {
    enum {
        TOLERANCE_NONE,
        TOLERANCE_ULP,
        TOLERANCE_ABSOLUTE,
        TOLERANCE_RELATIVE
    } kind;
    double amount;
};

struct variable {
    const char *name, *value;
};

struct assembly {
    LIST(struct line) lines;
};

/* A register as a test spells it, such as ps.t3:2, m1.o0.xy or u0.counter. */
struct reference {
    struct harness_register name; /* its space holds for every file */
    uint32_t stages, stream;
    const char *suffix;
};

struct play {
    struct task task;
    struct player *player;
    const struct test_case *test;
    struct variant variant;
    struct choices *choices;
    uint32_t choices_made;
    struct buffer chosen; /* the same in words */
    LIST(struct variable) variables;
    uint32_t line;
    bool excused, has_state, is_always_linked;
    uint32_t checks, mismatches;

    struct assembly shaders[HARNESS_STAGE_COUNT];
    const char *snippet_profile; /* or NULL */
    bool in_later_profile;       /* of the snippet's list */
    bool constants_defined;

    struct harness_job job; /* without its shaders and lists */
    LIST(struct harness_value) values;
    LIST(struct harness_resource) resources;
    LIST(struct harness_sampler) samplers;
    LIST(dxspv_capture) captures;
    LIST(dxspv_class_instance) class_instances;
    uint32_t vertex_rows;
    struct tolerance tolerance;
    dxspv_features unpromised; /* left out of what the variant promises */

    bool result_is_current;
    struct harness_result result;
    const char *error; /* why the last run's shaders were refused, or NULL */
};

/* play.c */

/* Reports a failure at the current line, and goes on. */
void play_complain(struct play *play, const char *format, ...) PRINTF_LIKE(2, 3);
/* The same, but it ends the play. */
#define play_fail(play, ...) (play_complain(play, __VA_ARGS__), play_stop(play))
_Noreturn void play_stop(struct play *play);

/* On that back end, ends this repetition after the current directive, and says why. */
void play_excuse(struct play *play, enum harness_backend backend, const char *reason);

/* Picks one of `count` alternatives. The case is played again for each of the others. */
uint32_t play_choose(struct play *play, uint32_t count);
const char *play_choose_word(struct play *play, struct words alternatives);

/* arguments.c: each fails the play if the text is wrong. */

/* The words of a directive that are still to be read. */
struct arguments {
    struct play *play;
    struct words words;
    uint32_t next;
};

struct arguments arguments_of(struct play *play, const char *text);
bool has_arguments(const struct arguments *arguments);
void end_arguments(const struct arguments *arguments);
const char *take_word(struct arguments *arguments);
/* Takes the next word only if it is this one. */
bool take_keyword(struct arguments *arguments, const char *keyword);
uint32_t take_number(struct arguments *arguments);
/* The number after the keyword, or 0 if the keyword does not come next. */
uint32_t take_setting(struct arguments *arguments, const char *keyword);
float take_float(struct arguments *arguments);
/* Up to `limit` numbers with `separator` between them, such as 4x2. */
void take_numbers(struct arguments *arguments, const char *separator, uint32_t *numbers,
                  uint32_t limit);

/* A list of these ends with a NULL name. */
struct named {
    const char *name;
    uint32_t value;
};

/* Takes the next word only if the list has it, in any letter case. */
bool take_if_named(struct arguments *arguments, const struct named *names, uint32_t *value);
uint32_t take_named(struct arguments *arguments, const struct named *names);

struct reference parse_reference(struct play *play, const char *text);

static inline bool in_file(const struct harness_register *name, const char *file)
{
    return equal_ignoring_case(name->file, file);
}

/* value.c */

struct lanes {
    LIST(uint32_t) list;
};

/* The words of the text, with each VALUE*N spelt out. */
struct words split_values(struct play *play, const char *text);
/* `first`, then the directive's body. */
struct words values_with_body(struct play *play, const char *first,
                              const struct directive *directive);
struct lanes parse_lanes(struct play *play, struct words values, bool integers);
double parse_number(struct play *play, const char *text);
/* How many lanes a value fills: 2 for a double, else 1. */
uint32_t value_width(const char *value);
bool value_matches(struct play *play, const char *expected, const uint32_t *lanes);
/* The lanes, written the way that `expected` is. */
void print_like(struct buffer *text, const char *expected, const uint32_t *lanes);

/* shaders.c */

/* Gives the job its shaders and its values. False, with play->error, if assembling fails. */
bool assemble_shaders(struct play *play, struct harness_job *job);
/* Turns a snippet's r0 into the output that carries it. */
struct reference resolve_output(const struct play *play, struct reference output);
bool has_shader(const struct play *play, dxspv_stage stage);

/* inputs.c */

void set_register(struct play *play, const char *name, const char *values);

/* options.c */

/* D3DCMPFUNC, which the alpha test and samplers share. */
extern const struct named comparisons[];

/* run.c */

/* Makes play->result or play->error current. */
void run_shaders(struct play *play);

/* The directives, each with its variables already replaced. */
typedef void directive_function(struct play *play, const struct directive *directive);

directive_function do_shader, do_snippet, do_constants;
directive_function do_set, do_vertices, do_draw, do_dispatch, do_target;
directive_function do_texture, do_buffer, do_sampler, do_capture, do_instance;
directive_function do_float, do_option, do_state, do_uniform;
directive_function do_promised, do_relies_on, do_unpromised;
directive_function do_tolerance, do_expect, do_table;

#endif
