/* Every real shader translates to a valid module, from which the driver builds a pipeline. */
#include "api/feature_table.h"
#include "cli/arguments/vocabulary.h"
#include "harness/harness.h"
#include "support/support.h"

#include <stdio.h>

#define MAX_REPORTED_FAULTS 30

static struct corpus corpus;

/* One pass over the corpus. */
struct pass {
    const char *title;
    dxspv_options options;
    bool only_d3d9;
    struct harness_device *device; /* NULL to validate instead */

    /* By family: shader models 1 to 3, then 4 and 5. */
    struct {
        unsigned good, excused, bad;
    } counts[2];
    char error[512];
};

static void keep_error(void *user, const dxspv_diagnostic *diagnostic)
{
    struct pass *pass = user;
    if (diagnostic->severity == DXSPV_SEVERITY_ERROR)
        snprintf(pass->error, sizeof(pass->error), "%s", diagnostic->message);
}

static void count_fault(struct pass *pass, const struct corpus_file *file, const char *cause)
{
    if (pass->counts[file->is_dxbc].bad++ < MAX_REPORTED_FAULTS)
        printf("%s, %s: %s\n", file->name, pass->title, cause);
}

/* Only the oldest targets may lack something, and the error must name the target. */
static bool is_excused(const struct pass *pass, const struct corpus_file *file, dxspv_result result)
{
    if (!file->is_dxbc || result != DXSPV_ERROR_UNSUPPORTED)
        return false;
    if (pass->options.target == DXSPV_TARGET_VULKAN_1_0)
        return strstr(pass->error, "Vulkan 1.") || strstr(pass->error, "vulkan1.");
    if (pass->options.target == DXSPV_TARGET_OPENGL_4_5)
        return strstr(pass->error, "OpenGL") || strstr(pass->error, "opengl4.5");
    return false;
}

static void validate(struct pass *pass, const struct corpus_file *file, const dxspv_shader *shader)
{
    size_t word_count;
    const uint32_t *words = dxspv_shader_spirv(shader, &word_count);
    struct verdict verdict;
    if (validate_spirv(words, word_count, pass->options.target, &verdict))
        pass->counts[file->is_dxbc].good++;
    else
        count_fault(pass, file, verdict.reason);
}

static void build_pipeline(struct pass *pass, const struct corpus_file *file,
                           const dxspv_shader *shader)
{
    struct harness_message message;
    enum harness_outcome outcome = harness_build_pipeline(pass->device, shader, &message);
    if (outcome == HARNESS_OK) {
        pass->counts[file->is_dxbc].good++;
    } else if (outcome == HARNESS_UNSUPPORTED && file->is_dxbc) {
        printf("%s is left out: %s\n", file->name, message.text);
        pass->counts[file->is_dxbc].excused++;
    } else {
        count_fault(pass, file, message.text);
    }
}

static bool lacks_stage(const struct harness_device *device, const dxspv_shader *shader)
{
    return dxspv_shader_reflection(shader)->features & ~harness_device_features(device) &
           (DXSPV_FEATURE_GEOMETRY | DXSPV_FEATURE_TESSELLATION);
}

/* Gives the number of faults. */
static unsigned run_pass(struct pass pass)
{
    unsigned in_lacked_stages = 0;
    dxspv_context *context;
    dxspv_context_params params = {.user = &pass, .diagnose = keep_error};
    assert_int_equal(dxspv_context_create(&params, &context), DXSPV_OK);
    for (const struct corpus_file *file = corpus.files; file < corpus.files + corpus.count;
         file++) {
        if (pass.only_d3d9 && file->is_dxbc)
            continue;
        dxspv_shader *shader;
        dxspv_result result =
            dxspv_translate(context, file->bytes, file->size, &pass.options, &shader);
        if (result == DXSPV_OK)
            (pass.device ? build_pipeline : validate)(&pass, file, shader);
        else if (is_excused(&pass, file, result))
            pass.counts[file->is_dxbc].excused++;
        else
            count_fault(&pass, file, pass.error);
        in_lacked_stages += shader && pass.device && lacks_stage(pass.device, shader);
        dxspv_shader_destroy(shader);
    }
    dxspv_context_destroy(context);

    for (int family = 0; family < (pass.only_d3d9 ? 1 : 2); family++) {
        printf("%-12s %s: %4u %s, %u past what the %s has, %u failed\n", pass.title,
               family == 0 ? "SM1-3" : "SM4/5", pass.counts[family].good,
               pass.device ? "pipelines" : "valid", pass.counts[family].excused,
               pass.device ? "device" : "target", pass.counts[family].bad);
        /* Excuses must stay rare, but for what needs a stage that the device lacks. */
        assert_true((pass.counts[family].excused - (family == 1 ? in_lacked_stages : 0)) * 10 <=
                    pass.counts[family].good + pass.counts[family].bad);
    }
    return pass.counts[0].bad + pass.counts[1].bad;
}

static void targets(void **state)
{
    (void)state;
    unsigned faults = 0;
    for (const struct name *target = target_names; target->text; target++)
        faults += run_pass((struct pass){target->text, {.target = (dxspv_target)target->value}});
    assert_int_equal(faults, 0);
}

static void options(void **state)
{
    (void)state;
    dxspv_options promised = {.flags = DXSPV_OPTION_DEBUG_NAMES,
                              .promised_features = ALL_OPTIONAL_FEATURES & validator_features()};
    unsigned faults = run_pass((struct pass){"promises", promised});
    promised.flags = DXSPV_OPTION_NATIVE_ZERO_WINS;
    faults += run_pass((struct pass){"native zero-wins", promised, .only_d3d9 = true});
    faults += run_pass(
        (struct pass){"specialized", {.d3d9_specialize = DXSPV_SPECIALIZE_ALL}, .only_d3d9 = true});
    for (const struct name *profile = float_profile_names; profile->text; profile++)
        faults += run_pass((struct pass){profile->text,
                                         {.float_profile = (dxspv_float_profile)profile->value},
                                         .only_d3d9 = profile->value != DXSPV_FLOAT_NONE});
    assert_int_equal(faults, 0);
}

static void build_pipelines(bool takes_choice)
{
    struct harness_message message;
    struct harness_device *device =
        harness_open(&(struct harness_device_params){.validate = true}, &message);
    if (!device)
        fail_msg("%s", message.text);
    struct pass pass = {"vulkan", .device = device};
    if (takes_choice)
        harness_fill_options(device, &pass.options);
    unsigned faults = run_pass(pass);
    harness_close(device);
    assert_int_equal(faults, 0);
}

static void pipelines(void **state)
{
    (void)state;
    build_pipelines(false);
}

/* With the options that the runtime chooses for the device. */
static void chosen(void **state)
{
    (void)state;
    build_pipelines(true);
}

/* An argument picks one of the tests, so that they can run side by side. */
int main(int argc, char **argv)
{
    static const struct CMUnitTest tests[] = {
        cmocka_unit_test(targets),
        cmocka_unit_test(options),
        cmocka_unit_test(pipelines),
        cmocka_unit_test(chosen),
    };
    if (!corpus_load(&corpus))
        return EXIT_SKIPPED;
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    corpus_release(&corpus);
    return failures;
}
