/* The near end of a batch: it turns each source into conversions. */
#include "cli/batch/batch.h"

#include "cli/batch/passes.h"
#include "cli/batch/pipeline.h"
#include "cli/input/container.h"

#include <stdlib.h>

struct batch {
    const struct settings *settings;
    struct sources sources;
    struct results results;
    struct pipeline *pipeline; /* of --link */

    const struct source *source; /* the one that is being read */
    uint64_t bytes_before_source;
};

static bool show_progress(void *user, uint64_t bytes_read)
{
    struct batch *batch = user;
    uint64_t size = batch->source->facts.size;
    uint64_t done = batch->bytes_before_source + (bytes_read < size ? bytes_read : size);
    char label[48];
    if (batch->results.progress.is_enabled) {
        snprintf(label, sizeof(label), "%zu written", batch->results.written);
        progress_show(&batch->results.progress,
                      (double)done / (double)(batch->sources.total_size + 1), label);
    }
    return results_go_on(&batch->results);
}

/* Without one of its inputs, a pipeline is another one. */
static void add_failure_or_messages(struct batch *batch, struct conversion *conversion)
{
    batch->pipeline->is_broken |= conversion_failed(conversion);
    results_add(&batch->results, conversion, NULL, false);
}

/* `finding` is NULL if the shader is the whole source. */
static void add_shader(struct batch *batch, struct conversion *conversion,
                       const struct finding *finding, bool may_share)
{
    char *stem = batch->settings->layout == LAYOUT_TREE
                     ? tree_stem(batch->source, finding, batch->results.namer.extension)
                     : flat_stem(batch->source, finding);
    if (!batch->settings->link)
        results_add(&batch->results, conversion, stem, may_share);
    else if (!pipeline_add(batch->pipeline, batch->settings, conversion, stem))
        add_failure_or_messages(batch, conversion);
    free(stem);
}

static bool add_finding(void *user, const struct finding *finding)
{
    struct batch *batch = user;
    const struct settings *settings = batch->settings;
    bool goes_by_pass = settings->layout == LAYOUT_TREE && batch->results.kind == BATCH_TRANSLATE &&
                        !settings->link;
    if (goes_by_pass && finding->starts_effect)
        add_passes(&batch->results, batch->source, finding);
    if (!goes_by_pass || !is_in_a_pass(finding))
        add_shader(batch, conversion_of_finding(settings, batch->source->path, finding), finding,
                   true);
    return results_go_on(&batch->results);
}

static void add_unread(void *user, const struct place *place, const char *reason)
{
    struct batch *batch = user;
    if (!results_go_on(&batch->results))
        return;
    struct conversion *conversion = conversion_create(batch->settings, batch->source->path, place);
    conversion->is_unread = place->format;
    log_unread(&conversion->log, place, reason);
    add_failure_or_messages(batch, conversion);
}

static struct dictionary give_dictionary(void *user, uint32_t id)
{
    struct batch *batch = user;
    return find_dictionary(&batch->sources, id);
}

static bool is_source(void *user, const char *path)
{
    struct batch *batch = user;
    return namer_is_source(&batch->results.namer, path);
}

/* Whether to take the file as one shader, so that the decoder or the assembler judges it. */
static bool is_one_shader(const struct batch *batch, const struct input *input)
{
    const struct bytes *start = &input->start;
    const char *path = batch->source->path;
    if (batch->results.kind == BATCH_EXTRACT)
        return false;
    if (batch->source->is_named || starts_like_shader(start))
        return !is_container(start, path);
    if (may_be_assembly(path) && names_a_profile(start))
        return true;
    return is_listing(start->data, start->size) && !is_container(start, path);
}

static void search_source(struct batch *batch, const struct input *input, struct log *log)
{
    const struct source *source = batch->source;
    struct find_summary summary = find_shaders(&(struct find_params){
        source->path, input->start.data, input->start.size, input->file, batch, add_finding,
        add_unread, show_progress, give_dictionary, is_source});
    if (!results_go_on(&batch->results))
        return;
    if (summary.is_opaque) {
        results_add_opaque(&batch->results, source->path);
        log_warning(log,
                    "it looks like compressed or encrypted data of a kind that we do not know: "
                    "if it holds shaders, unpack it first");
    }
    if (source->is_named && summary.shader_count + summary.unread_count == 0 && !summary.is_indexed)
        log_error(log, "no shader was found in it");
}

/* The conversion carries the source's own messages, and its contents if it is one shader. */
static void add_source(struct batch *batch, struct input *input)
{
    const char *path = batch->source->path;
    struct conversion *conversion = conversion_create(batch->settings, path, NULL);
    bool is_open = input->file || input_open(input, path, &conversion->log);
    /* An interrupt may have cut the read short. */
    if (!results_go_on(&batch->results)) {
        conversion_destroy(conversion);
    } else if (is_open && is_one_shader(batch, input)) {
        /* Equal text in two folders may include different files. */
        bool may_share = !batch->source->is_named && starts_like_shader(&input->start);
        conversion->contents = input_take(input);
        add_shader(batch, conversion, NULL, may_share);
    } else {
        if (is_open)
            search_source(batch, input, &conversion->log);
        add_failure_or_messages(batch, conversion);
    }
    input_close(input);
}

static bool check_destination(const struct settings *settings)
{
    if (!settings->output || is_standard_stream(settings->output)) {
        tell_user("several shaders need a folder: give -o DIR");
        return false;
    }
    enum file_kind kind = system_examine(settings->output).kind;
    if (kind != FILE_MISSING && kind != FILE_FOLDER) {
        tell_user("several shaders need a folder, and '%s' is a file", settings->output);
        return false;
    }
    for (uint32_t i = 0; settings->manifest && i < settings->input_count; i++)
        if (!check_keeps_input(settings->manifest, settings->inputs[i]))
            return false;
    return true;
}

static enum status convert_sources(struct batch *batch, struct input *input)
{
    size_t count = 0;
    batch->pipeline = pipeline_create();
    for (; count < batch->sources.count && results_go_on(&batch->results); count++) {
        batch->source = &batch->sources.items[count];
        add_source(batch, input);
        show_progress(batch, UINT64_MAX);
        batch->bytes_before_source += batch->source->facts.size;
    }
    batch->pipeline->is_broken |= !results_go_on(&batch->results);
    pipeline_link(batch->pipeline, batch->settings);
    results_add_pipeline(&batch->results, batch->pipeline);
    return results_finish(&batch->results, count);
}

enum status run_batch(const struct settings *settings, enum batch_kind kind, struct input *first)
{
    struct input input = first ? *first : (struct input){0};
    struct batch batch = {settings};
    enum status status = STATUS_USAGE;
    if (check_destination(settings)) {
        list_sources(settings, &batch.sources);
        status = results_start(&batch.results, settings, kind, &batch.sources)
                     ? convert_sources(&batch, &input)
                     : STATUS_FAILED;
    }
    release_sources(&batch.sources);
    input_close(&input);
    return status;
}
