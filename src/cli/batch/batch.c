/* The calling thread finds shaders, names them and reports on them, always in the same order, so
 * the result does not depend on the threads that translate them. */
#include "cli/batch/batch.h"

#include "cli/batch/conversion.h"
#include "cli/batch/file_names.h"
#include "cli/batch/pipeline.h"
#include "cli/batch/pool.h"
#include "cli/batch/progress.h"
#include "cli/input/container.h"
#include "cli/output/file.h"
#include "formats/extract.h"

#include <sha2.h>

#include <errno.h>
#include <stdlib.h>

#define MAX_ARRAY_NAME 48
#define MANIFEST_NAME "dxspv-manifest.json"

struct batch {
    const struct settings *settings;
    enum batch_kind kind;
    struct sources sources;
    struct namer namer;
    struct pool *pool;
    struct pipeline pipeline;
    struct progress progress;
    struct draft manifest;
    json_object *stems_by_digest, *errors_by_stem;

    const struct source *source; /* the one that is being read */
    uint64_t bytes_before_source;
    size_t written, duplicates, failed, compressed;
};

static void work(void *user, void *item)
{
    const struct batch *batch = user;
    conversion_run(item, batch->settings, batch->kind);
}

/* A duplicate shares the fate of the shader that it repeats. */
static void settle_error(struct batch *batch, struct conversion *conversion)
{
    if (conversion->is_duplicate) {
        json_object *error = json_object_object_get(batch->errors_by_stem, conversion->stem);
        snprintf(conversion->log.first_error, sizeof(conversion->log.first_error), "%s",
                 error ? json_object_get_string(error) : "");
    } else if (conversion->stem && conversion_failed(conversion)) {
        put(batch->errors_by_stem, conversion->stem, new_text(conversion->log.first_error));
    }
}

static void add_to_manifest(struct batch *batch, struct conversion *conversion)
{
    bool is_first = batch->written + batch->duplicates + batch->failed == 0;
    json_object *entry = conversion_to_json(conversion, batch->namer.extension);
    fprintf(batch->manifest.stream, "%s\n%s", is_first ? "" : ",", json_text(entry, false));
    json_object_put(entry);
}

static void retire(void *user, void *item)
{
    struct batch *batch = user;
    struct conversion *conversion = item;
    const char *messages = draft_close(&conversion->messages);
    if (*messages) {
        progress_clear(&batch->progress);
        fputs(messages, stderr);
    }
    settle_error(batch, conversion);
    if (conversion->stem || conversion_failed(conversion)) {
        if (!batch->settings->no_manifest)
            add_to_manifest(batch, conversion);
        if (conversion->is_duplicate)
            batch->duplicates++;
        else if (conversion_failed(conversion))
            batch->failed++;
        else
            batch->written++;
    }
    conversion_destroy(conversion);
}

static void show_progress(void *user, uint64_t bytes_read)
{
    struct batch *batch = user;
    char label[48];
    snprintf(label, sizeof(label), "%zu written", batch->written);
    progress_show(&batch->progress,
                  (double)(batch->bytes_before_source + bytes_read) /
                      (double)(batch->sources.total_size + 1),
                  label);
}

/* Without one of its inputs, a pipeline is another one. */
static void add_failure_or_messages(struct batch *batch, struct conversion *conversion)
{
    batch->pipeline.is_broken |= conversion_failed(conversion);
    pool_add(batch->pool, conversion);
}

static void add_pipeline(struct batch *batch)
{
    pipeline_link(&batch->pipeline, batch->settings);
    for (size_t i = 0; i < PIPELINE_STAGES; i++) {
        struct conversion *conversion = batch->pipeline.conversions[i];
        if (!conversion)
            continue;
        char *wanted = conversion->stem;
        conversion->stem = namer_choose(&batch->namer, wanted);
        free(wanted);
        pool_add(batch->pool, conversion);
    }
}

/* Gives it a name of its own, or that of an equal shader, and queues it. */
static void add_shader(struct batch *batch, struct conversion *conversion, const char *stem,
                       bool may_share)
{
    if (batch->settings->link) {
        if (!pipeline_add(&batch->pipeline, batch->settings, conversion, stem))
            add_failure_or_messages(batch, conversion);
        return;
    }
    char digest[SHA256_DIGEST_STRING_LENGTH];
    SHA256Data(conversion->contents.data, conversion->contents.size, digest);
    json_object *equal = json_object_object_get(batch->stems_by_digest, digest);
    if (equal && may_share) {
        conversion->is_duplicate = true;
        conversion->stem = required(strdup(json_object_get_string(equal)));
        free(conversion->contents.data);
        conversion->contents.data = NULL;
    } else {
        conversion->stem = namer_choose(&batch->namer, stem);
        if (!equal)
            put(batch->stems_by_digest, digest, new_text(conversion->stem));
    }
    pool_add(batch->pool, conversion);
}

/* Free it. */
static char *stem_of_finding(const char *path, const struct extracted_shader *finding)
{
    char *file = stem_of(path);
    if (finding->offset == 0)
        return file;
    char *stem = finding->name ? format_text("%s.%.*s", file, MAX_ARRAY_NAME, finding->name)
                               : format_text("%s.%08jx.%s", file, (uintmax_t)finding->offset,
                                             finding->profile);
    free(file);
    return stem;
}

static bool add_finding(void *user, const struct extracted_shader *finding)
{
    struct batch *batch = user;
    const char *path = batch->source->path;
    char *subject = format_text("%s@%ju", name_of_input(path), (uintmax_t)finding->offset);
    struct conversion *conversion = conversion_create(batch->settings, path, subject);
    conversion->offset = finding->offset;
    conversion->contents = copy_bytes(finding->bytes, finding->size);
    snprintf(conversion->profile, sizeof(conversion->profile), "%s", finding->profile);

    char *stem = stem_of_finding(path, finding);
    add_shader(batch, conversion, stem, true);
    free(stem);
    free(subject);
    return true;
}

/* Whether to take the file as one shader, so that the decoder or the assembler judges it. */
static bool is_one_shader(const struct batch *batch, const struct input *input)
{
    if (batch->kind == BATCH_EXTRACT)
        return false;
    if (!batch->source->is_named && !starts_like_shader(&input->start))
        return may_be_assembly(batch->source->path) && names_a_profile(&input->start);
    return !is_container(&input->start);
}

static void search_source(struct batch *batch, struct input *input, struct log *log)
{
    struct extract_summary summary = extract_with_progress(
        input->start.data, input->start.size, input->file, add_finding, show_progress, batch);
    if (summary.status != EXTRACT_DONE) {
        log_error(log, "cannot read it: %s",
                  strerror(summary.status == EXTRACT_READ_ERROR ? errno : ENOMEM));
        return;
    }
    batch->compressed += summary.compression != NULL;
    if (summary.compression)
        log_warning(log, "it looks like %s: if it holds compressed shaders, unpack it first",
                    summary.compression);
    if (summary.incomplete)
        log_warning(log, "parts of it were not searched: too much of it only resembles shaders");
    if (batch->source->is_named && summary.shader_count == 0)
        log_error(log, "no shader was found in it");
}

/* The conversion carries the source's own messages, and its contents if it is one shader. */
static void add_source(struct batch *batch, struct input *input)
{
    const char *path = batch->source->path;
    struct conversion *conversion = conversion_create(batch->settings, path, name_of_input(path));
    bool is_open = input->file || input_open(input, path, &conversion->log);
    if (is_open && is_one_shader(batch, input)) {
        char *stem = stem_of(path);
        /* Equal text in two folders may include different files. */
        bool may_share = !batch->source->is_named && starts_like_shader(&input->start);
        conversion->contents = input_take(input);
        add_shader(batch, conversion, stem, may_share);
        free(stem);
    } else {
        if (is_open)
            search_source(batch, input, &conversion->log);
        add_failure_or_messages(batch, conversion);
    }
    input_close(input);
}

static bool write_manifest(struct batch *batch)
{
    const struct settings *settings = batch->settings;
    struct log log = {"dxspv", stderr};
    fputs("\n]}\n", batch->manifest.stream);
    char *text = draft_close(&batch->manifest);
    bool is_written = true;
    if (settings->manifest && !settings->no_manifest) {
        is_written = write_output(settings->manifest, text, batch->manifest.size, &log);
    } else if (!settings->no_manifest && (batch->written > 0 || is_folder(settings->output))) {
        char *path = format_text("%s/" MANIFEST_NAME, settings->output);
        is_written = replace_file(path, text, batch->manifest.size, &log);
        free(path);
    }
    free(text);
    return is_written;
}

static void print_summary(const struct batch *batch)
{
    fprintf(stderr, "%zu %s %s from %zu %s in %.2f s", batch->written,
            batch->written == 1 ? "shader" : "shaders",
            batch->kind == BATCH_EXTRACT ? "extracted" : "translated", batch->sources.count,
            batch->sources.count == 1 ? "file" : "files", progress_seconds(&batch->progress));
    if (batch->duplicates > 0)
        fprintf(stderr, "; %zu repeated", batch->duplicates);
    if (batch->compressed > 0)
        fprintf(stderr, "; %zu compressed", batch->compressed);
    fprintf(stderr, "; %zu failed\n", batch->failed);
}

static bool check_destination(const struct settings *settings)
{
    if (!settings->output || is_standard_stream(settings->output)) {
        tell_user("several shaders need a folder: give -o DIR");
        return false;
    }
    struct source file;
    if (identify_file(settings->output, &file) && !is_folder(settings->output)) {
        tell_user("several shaders need a folder, and '%s' is a file", settings->output);
        return false;
    }
    for (uint32_t i = 0; settings->manifest && i < settings->input_count; i++)
        if (!check_keeps_input(settings->manifest, settings->inputs[i]))
            return false;
    return true;
}

enum status run_batch(const struct settings *settings, enum batch_kind kind, struct input *first)
{
    struct input input = first ? *first : (struct input){0};
    if (!check_destination(settings)) {
        input_close(&input);
        return STATUS_USAGE;
    }
    struct batch batch = {settings, kind, .progress = progress_start(settings->quiet),
                          .stems_by_digest = new_object(), .errors_by_stem = new_object()};
    list_sources(settings, &batch.sources);
    batch.namer = namer_start(settings->output, batch_extension(settings, kind), &batch.sources);
    fputs("{\"shaders\": [", draft_open(&batch.manifest));

    batch.pool = pool_start(settings->jobs, work, retire, &batch);
    for (size_t i = 0; i < batch.sources.count; i++) {
        batch.source = &batch.sources.items[i];
        add_source(&batch, &input);
        batch.bytes_before_source += batch.source->size;
        show_progress(&batch, 0);
    }
    add_pipeline(&batch);
    pool_finish(batch.pool);
    progress_clear(&batch.progress);

    bool is_done = write_manifest(&batch) && batch.written > 0 && batch.failed == 0;
    if (batch.written + batch.failed == 0)
        tell_user("no shader was found");
    if (!settings->quiet)
        print_summary(&batch);

    json_object_put(batch.stems_by_digest);
    json_object_put(batch.errors_by_stem);
    namer_release(&batch.namer);
    release_sources(&batch.sources);
    return is_done ? STATUS_DONE : STATUS_FAILED;
}
