/* Input past each stated limit is refused by name, within a second and 256 MiB. */
#include "frames.h"
#include "meter.h"
#include "pattern.h"

#include <stdio.h>
#include <stdlib.h>

#define MEMORY_CAP ((size_t)256 << 20)
#define HUGE_MEMORY_CAP ((size_t)640 << 20)
#define MOST_SECONDS 1

struct excess {
    const char *name, *message, *pattern;
    /* A scale that just passes the limit, so that one less must not; or 0. */
    uint32_t first_refused;
    uint32_t inflated_size; /* or 0 */
    dxspv_target target;
};

#define LARGEST DXSPV_MAX_SHADER_SIZE

/* clang-format off */
static struct excess shaders[] = {
    {"SM3 size", "16 MiB", VS_3 "nop; add r0, r0, v0; nop;" VS_3_END, 0, LARGEST + 16},
    {"SM5 size", "16 MiB", PS_5 "nop; add r0, r0, v0; nop;" PS_5_END, 0, LARGEST + 32},
    {"SM3 ifs", "256", VS_3 "<@:if b$;> add r0, r0, r0; <@:endif;>" VS_3_END, 257},
    {"SM3 loops", "256", VS_3 "<@:rep i0;> add r0, r0, r0; <@:endrep;>" VS_3_END, 257},
    {"SM5 ifs", "256", PS_5 "<@:if_nz r0.x;> add r0, r0, r0; <@:endif;>" PS_5_END, 257},
    {"SM5 loops", "256", PS_5 "<@:loop;> add r0, r0, r0; <@:breakc_z r0.x; endloop;>" PS_5_END, 257},
    {"SM3 ifs to the end", "256", VS_3 "nop; if b0; nop; endif;" VS_3_END, 0, LARGEST},
    {"SM3 ifs among short instructions", "256", VS_3 "nop; if b0; <8:nop;> nop; endif;" VS_3_END, 0, LARGEST},
    {"SM5 loops to the end", "256", PS_5 "nop; loop; nop; endloop;" PS_5_END, 0, LARGEST},
    {"SM3 calls", "256", VS_3 "call l0;" VS_3_END "<@:label l$; call l$+1; ret;> label l@; ret", 256},
    {"SM5 calls", "256", PS_5 "call l0;" PS_5_END "<@:label l$; call l$+1; ret;> label l@; ret", 256},
    {"SM3 doubling calls", "262144",
     VS_3 "call l0;" VS_3_END "<100:label l$; call l$+1; call l$+1; ret;> label l100; ret"},
    {"SM5 doubling calls", "262144",
     PS_5 "call l0;" PS_5_END "<100:label l$; call l$+1; call l$+1; ret;> label l100; ret"},
    {"SM3 calls to the end", "262144",
     VS_3 "nop; call l0; nop;" VS_3_END "label l0; add r0, r0, r0; ret", 0, LARGEST},
    {"SM5 calls to the end", "262144",
     PS_5 "nop; call l0; nop;" PS_5_END "label l0; add r0, r0, r0; ret", 0, LARGEST},
    {"SM5 doubling interfaces", "262144",
     PS_5_WITH("<61:dcl_function_body fb$;> <61:dcl_function_table ft$ = {fb$};>"
               "<61:dcl_interface fp$[1][1] = {ft$};>") "fcall fp0[0][0];" PS_5_END
     "<60:label fb$; <2:nop;> fcall fp$+1[0][0]; fcall fp$+1[0][0]; ret;> label fb60; ret"},
    {"cases", "16383", PS_5 "switch r0.x; <@:case l($);> add r0, r0, r0; break; endswitch;" PS_5_END,
     16384},
    {"indexable registers", "indexable",
     PS_5_WITH("<1000:dcl_indexableTemp x$[4096], 4;>") PS_5_END},
    {"registers times branches", "branches carry",
     PS_5 "loop; <4096:add r$, r$, v0;> <4096:breakc_z r$.x;> endloop; <4096:add r0, r0, r$;>"
     PS_5_END},
    {"registers times depth", "branches carry",
     PS_5 "<10:<255:if_z r$.x;> <4096:add r$, r$, v0;> <255:endif;>> <4096:add r0, r0, r$;>"
     PS_5_END},
    {"registers times loops", "branches carry",
     PS_5 "<10:<255:loop; breakc_z r$.x;> <4096:add r$, r$, v0;> <255:endloop;>>" PS_5_END},
    {"OpenGL bindings", "1024 OpenGL bindings",
     CS_5_1(TEXTURES) "<@:ld r0, r0, T$[$];>" CS_5_1_END, 1024, .target = DXSPV_TARGET_OPENGL_4_5},
};

/* SPIR-V's bound on ids shows only once that many values exist, and they need more than the cap. */
static struct excess huge_shaders[] = {
    {"SM3 ids", "4194303 ids", VS_3 "nop; m4x4 r1, r0, c0; nrm r0, r1; nop;" VS_3_END, 0, LARGEST / 6},
    {"SM3 values to the end", "values",
     VS_3 "nop; m4x4 r1, r0, c0; nrm r0, r1; nop;" VS_3_END, 0, LARGEST},
    {"SM5 values to the end", "values", PS_5 "nop; rsq r0, r0; nop;" PS_5_END, 0, LARGEST},
};

static struct excess texts[] = {
    {"size", "16 MiB", "vs_1_1; <262144:<64: >>"},
    {"parameters", "32 parameters", "#define F(<@:p$,> last); vs_1_1", 32},
    {"macro depth", "64 levels", "<@:#define M$ M$+1;> #define M@ vs_1_1; M0", 64},
    {"doubling macros", "524288", "<60:#define M$ M$+1 M$+1;> #define M60; vs_1_1; M0"},
    {"doubling arguments", "524288", "#define F(a) a a; vs_1_1; <40:F(> nop <40:)>"},
    {"doubling names", "255", "<20:#define J$(a) J$+1(a##a);> #define J20(a) a; vs_1_1; J0(x)"},
    {"conditions", "256 levels", "<@:#if 1;> vs_1_1; <@:#endif;>", 257},
    {"brackets", "64", "#if <1000:(> 1 <1000:)>; #endif"},
    {"directive", "65536", "#define M <70000:a >"},
    {"include depth", "32 levels", "#include \"self.h\""},
    {"includes", "1024", "<@:#include \"empty.h\";> vs_1_1", 1025},
};
/* clang-format on */

static struct fixture *fixture;
static size_t memory_cap = MEMORY_CAP;

static struct meter capped(struct blob input)
{
    return (struct meter){.cap = memory_cap - input.size};
}

static void assert_refused(const struct excess *excess, const struct meter *meter,
                           dxspv_result result)
{
    print_message("%.3f s, %zu MiB: %s\n", meter->seconds, meter->peak >> 20, meter->error);
    assert_int_equal(result, DXSPV_ERROR_LIMIT);
    assert_int_equal(meter->errors, 1);
    assert_non_null(strstr(meter->error, excess->message));
    assert_true(!meter_is_timed() || meter->seconds < MOST_SECONDS);
}

static dxspv_result translate(const struct excess *excess, uint32_t scale, struct meter *meter)
{
    fixture_reset(fixture);
    struct blob code = pattern_code(fixture, excess->pattern, scale);
    if (excess->inflated_size)
        code = pattern_inflate(fixture, code, excess->inflated_size);
    *meter = capped(code);
    return meter_translate(meter, code, &(dxspv_options){.target = excess->target});
}

/* self.h includes itself, and any other file is empty. */
static dxspv_result include(void *user, dxspv_include *file)
{
    (void)user;
    file->text = strcmp(file->name, "self.h") == 0 ? "#include \"self.h\"\n" : "";
    file->size = strlen(file->text);
    return DXSPV_OK;
}

static dxspv_result assemble(const struct excess *excess, uint32_t scale, struct meter *meter)
{
    fixture_reset(fixture);
    struct blob text = pattern_text(fixture, excess->pattern, scale);
    *meter = capped(text);
    return meter_assemble(
        meter, &(struct text_source){"main.vsh", text.data, text.size, .include = include});
}

static void check(const struct excess *excess,
                  dxspv_result (*attempt)(const struct excess *, uint32_t, struct meter *))
{
    struct meter meter;
    assert_refused(excess, &meter, attempt(excess, excess->first_refused, &meter));
    if (excess->first_refused && attempt(excess, excess->first_refused - 1, &meter) != DXSPV_OK)
        fail_msg("refused within the limit: %s", meter.error);
}

static void check_shader(void **state)
{
    check(*state, translate);
}

/* Under the usual cap it must run out of memory cleanly. */
static void check_huge_shader(void **state)
{
    struct meter meter;
    assert_int_equal(translate(*state, 0, &meter), DXSPV_ERROR_OUT_OF_MEMORY);
    assert_true(!meter_is_timed() || meter.seconds < MOST_SECONDS);
    memory_cap = HUGE_MEMORY_CAP;
    dxspv_result result = translate(*state, 0, &meter);
    memory_cap = MEMORY_CAP;
    assert_refused(*state, &meter, result);
}

static void check_text(void **state)
{
    check(*state, assemble);
}

static struct CMUnitTest *add_tests(struct CMUnitTest *next, struct excess *rows, size_t count,
                                    CMUnitTestFunction test)
{
    for (size_t i = 0; i < count; i++)
        *next++ = (struct CMUnitTest){rows[i].name, test, .initial_state = &rows[i]};
    return next;
}

int main(int argument_count, char **arguments)
{
    struct CMUnitTest tests[COUNT_OF(shaders) + COUNT_OF(huge_shaders) + COUNT_OF(texts)];
    struct CMUnitTest *next = add_tests(tests, shaders, COUNT_OF(shaders), check_shader);
    next = add_tests(next, huge_shaders, COUNT_OF(huge_shaders), check_huge_shader);
    add_tests(next, texts, COUNT_OF(texts), check_text);
    if (argument_count > 1)
        cmocka_set_test_filter(arguments[1]);

    void *state;
    if (fixture_set_up(&state))
        return EXIT_FAILURE;
    fixture = state;
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    fixture_tear_down(&state);
    return failures;
}
