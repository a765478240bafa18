/* Plays the conformance cases. Their operands are inputs, so that no compiler can fold them. */
#include "cli/commands/verify/cases.h"
#include "cli/commands/verify/verify.h"
#include "cli/output/message.h"

#include <math.h>
#include <stdlib.h>

/* ps_2_0 has eight inputs. Each case's result takes one lane of two outputs. */
#define CASES_PER_SHADER 8
#define OUTPUTS_PER_SHADER (CASES_PER_SHADER / 4)

/* What one case gave under one profile. */
struct outcome {
    uint32_t bits[DIALECTS_PER_MODEL];
};

static uint32_t parse_float(const char *text)
{
    uint32_t bits = 0;
    if (text)
        harness_parse_lane(text, false, &bits);
    return bits;
}

static void declare(FILE *stream, const char *declaration, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        for (const char *c = declaration; *c; c++)
            fputc(*c == '#' ? '0' + (int)i : *c, stream);
}

static char *write_shader(const struct dialect *dialect, const struct conformance_case *cases[])
{
    struct draft draft;
    FILE *stream = draft_open(&draft);
    fprintf(stream, "%s\n", dialect->profile);
    declare(stream, dialect->input_declaration, CASES_PER_SHADER);
    declare(stream, dialect->output_declaration, OUTPUTS_PER_SHADER);
    fputs(dialect->preamble, stream);
    for (uint32_t i = 0; i < CASES_PER_SHADER; i++) {
        fprintf(stream, "%s r2.x, %s%u.x", cases[i]->mnemonic, dialect->input, i);
        if (cases[i]->operands[1])
            fprintf(stream, ", %s%u.y", dialect->input, i);
        fprintf(stream, "\nmov r%u.%c, r2.x\n", i / 4, "xyzw"[i % 4]);
    }
    for (uint32_t i = 0; i < OUTPUTS_PER_SHADER; i++)
        fprintf(stream, "mov %s%u, r%u\n", dialect->output, i, i);
    fputs(dialect->ending, stream);
    return draft_close(&draft);
}

/* Runs the cases from `first` on; the last fills any room that is left. */
static bool play_shader(const struct verifier *verifier, const struct model *model,
                        size_t dialect_index, dxspv_float_profile profile, size_t first,
                        struct outcome *outcomes)
{
    const struct dialect *dialect = &model->dialects[dialect_index];
    const struct conformance_case *cases[CASES_PER_SHADER];
    struct harness_value values[CASES_PER_SHADER];
    for (uint32_t i = 0; i < CASES_PER_SHADER; i++) {
        cases[i] = &model->cases[first + i < model->case_count ? first + i : model->case_count - 1];
        values[i] = (struct harness_value){
            .name = harness_register_named(dialect->input, i),
            .bits = {parse_float(cases[i]->operands[0]), parse_float(cases[i]->operands[1])},
        };
    }
    char *assembly = write_shader(dialect, cases);
    struct harness_job job = {.values = values, .value_count = CASES_PER_SHADER};
    struct harness_result result;
    bool has_run = verifier_run(verifier, &job, dialect->stage, assembly, profile, &result);
    for (uint32_t i = 0; has_run && i < CASES_PER_SHADER && first + i < model->case_count; i++) {
        const uint32_t *lanes = verifier_output(&result, dialect->output, i / 4);
        has_run = lanes != NULL;
        if (lanes)
            outcomes[first + i].bits[dialect_index] = lanes[i % 4];
    }
    harness_result_release(&result);
    free(assembly);
    return has_run;
}

/* An outcome for each case; free them. NULL on failure. */
static struct outcome *play_model(const struct verifier *verifier, const struct model *model,
                                  dxspv_float_profile profile)
{
    struct outcome *outcomes = allocate(model->case_count, sizeof(*outcomes));
    for (size_t dialect = verifier->first_dialect; dialect < DIALECTS_PER_MODEL; dialect++) {
        for (size_t first = 0; first < model->case_count; first += CASES_PER_SHADER) {
            if (!play_shader(verifier, model, dialect, profile, first, outcomes)) {
                free(outcomes);
                return NULL;
            }
        }
    }
    return outcomes;
}

static bool matches(uint32_t bits, uint32_t expected_bits, float tolerance)
{
    float value = bits_to_float(bits), expected = bits_to_float(expected_bits);
    if (isnan(expected))
        return isnan(value);
    return bits == expected_bits || fabs((double)value - expected) < tolerance;
}

/* The first dialect that gave a wrong value, or DIALECTS_PER_MODEL. */
static size_t first_wrong(const struct verifier *verifier, const struct outcome *outcome,
                          uint32_t expected, float tolerance)
{
    size_t dialect = verifier->first_dialect;
    while (dialect < DIALECTS_PER_MODEL && matches(outcome->bits[dialect], expected, tolerance))
        dialect++;
    return dialect;
}

static json_object *new_float_text(uint32_t bits)
{
    char text[HARNESS_TEXT_SIZE];
    return new_text(harness_print_float(bits, text));
}

/* That of the wrong dialect, or of the last if none was. */
static json_object *new_result_text(const struct outcome *outcome, size_t wrong)
{
    return new_float_text(outcome->bits[wrong < DIALECTS_PER_MODEL ? wrong : wrong - 1]);
}

static json_object *new_title(const struct conformance_case *test)
{
    char text[HARNESS_TEXT_SIZE];
    snprintf(text, sizeof(text), "%s(%s%s%s)", test->mnemonic, test->operands[0],
             test->operands[1] ? ", " : "", test->operands[1] ? test->operands[1] : "");
    return new_text(text);
}

/* With `is_extra`, the rows that would repeat d3d9's are left out, unless they fail. */
static bool check_profile(struct verifier *verifier, const struct model *model,
                          dxspv_float_profile profile, bool is_extra,
                          const struct outcome *unguarded, json_object *rows)
{
    struct outcome *outcomes = play_model(verifier, model, profile);
    if (!outcomes)
        return false;
    bool is_named = model->has_profiles || profile == DXSPV_FLOAT_NONE;
    for (size_t i = 0; i < model->case_count; i++) {
        const struct conformance_case *test = &model->cases[i];
        const char *special = test->by_profile[standard_for(profile)];
        uint32_t expected = parse_float(special ? special : test->expected);
        size_t wrong = first_wrong(verifier, &outcomes[i], expected, test->tolerance);
        size_t wrong_unguarded = first_wrong(verifier, &unguarded[i], expected, test->tolerance);
        bool has_passed = wrong == DIALECTS_PER_MODEL;
        if (has_passed && is_extra && !special)
            continue;
        json_object *row = new_object();
        put(row, "model", new_text(model->name));
        put(row, "float", new_text(is_named ? name_of(float_profile_names, profile) : NULL));
        put(row, "case", new_title(test));
        put(row, "expected", new_float_text(expected));
        put(row, "got", new_result_text(&outcomes[i], wrong));
        put(row, "unguarded", new_result_text(&unguarded[i], wrong_unguarded));
        put(row, "failed_in", new_text(has_passed ? NULL : model->dialects[wrong].profile));
        verifier_judge(verifier, rows, row, has_passed);
    }
    free(outcomes);
    return true;
}

bool verify_cases(struct verifier *verifier, json_object *rows)
{
    dxspv_float_profile chosen = verifier->settings->options.float_profile;
    if (!(harness_device_features(verifier->device) &
          (DXSPV_FEATURE_TRANSFORM_FEEDBACK | DXSPV_FEATURE_VERTEX_STORES))) {
        tell_user("only pixel shaders are checked: the device cannot return a vertex's outputs");
        verifier->first_dialect = 1;
    }
    bool has_run = true;
    for (const struct model *model = models; has_run && model < models + MODEL_COUNT; model++) {
        dxspv_float_profile first = chosen ? chosen : DXSPV_FLOAT_D3D9;
        dxspv_float_profile last = chosen || !model->has_profiles ? first : DXSPV_FLOAT_FAST;
        struct outcome *unguarded = play_model(verifier, model, DXSPV_FLOAT_NONE);
        has_run = unguarded != NULL;
        for (dxspv_float_profile profile = first; has_run && profile <= last; profile++)
            has_run = check_profile(verifier, model, profile, profile != first, unguarded, rows);
        free(unguarded);
    }
    return has_run;
}
