#include "cli/batch/results.h"

#include "cli/batch/pipeline.h"
#include "cli/batch/pool.h"

#include <stdlib.h>

struct original {
    char *stem, *error;
};

static void work(void *user, void *item)
{
    const struct results *results = user;
    conversion_run(item, results->settings, results->kind);
}

/* A duplicate shares the fate of the shader that it repeats. */
static void settle_error(struct results *results, struct conversion *conversion)
{
    struct original *original = &results->originals[conversion->original - 1];
    if (conversion->is_duplicate)
        snprintf(conversion->log.first_error, sizeof(conversion->log.first_error), "%s",
                 original->error ? original->error : "");
    else if (conversion_failed(conversion))
        original->error = required(strdup(conversion->log.first_error));
}

static void report(struct results *results, struct conversion *conversion)
{
    if (conversion->log.kept) {
        progress_clear(&results->progress);
        fputs(conversion->log.kept, stderr);
    }
    if (conversion->original)
        settle_error(results, conversion);
    if (!conversion->stem && !conversion_failed(conversion))
        return;
    if (manifest_is_open(&results->manifest) &&
        !manifest_add(&results->manifest, conversion_to_json(conversion, results->namer.extension)))
        results->is_blocked = true;
    if (conversion->is_duplicate)
        results->duplicates++;
    else if (conversion->is_unread)
        results->unread++;
    else if (conversion_failed(conversion))
        results->failed++;
    else
        results->written++;
    results->needing_preshaders += conversion->needs_preshader && !conversion_failed(conversion);
}

/* What was under way when the folder failed fails in silence, and so do its duplicates. */
static void retire(void *user, void *item)
{
    struct results *results = user;
    struct conversion *conversion = item;
    if (!results->is_blocked || !(conversion->blocks_batch || conversion->is_duplicate))
        report(results, conversion);
    results->is_blocked |= conversion->blocks_batch;
    pipeline_release(conversion->pipeline);
    conversion_destroy(conversion);
}

bool results_start(struct results *results, const struct settings *settings, enum batch_kind kind,
                   const struct sources *sources)
{
    *results = (struct results){settings, kind, .progress = progress_start(settings->quiet)};
    struct log log = {"dxspv", stderr};
    system_defer_interrupts();
    if (!prepare_folder(settings->output, &results->folders_made, &log) ||
        !manifest_open(&results->manifest, settings, &log)) {
        remove_folders(settings->output, results->folders_made);
        return false;
    }
    results->namer = namer_start(settings->output, batch_extension(settings, kind), sources);
    results->pool = pool_start(settings->jobs, work, retire, results);
    return true;
}

static size_t add_original(struct results *results, const char *stem)
{
    size_t count = results->original_count++;
    if (!(count & (count + 1)))
        results->originals =
            required(realloc(results->originals, (2 * count + 1) * sizeof(*results->originals)));
    results->originals[count] = (struct original){required(strdup(stem))};
    return count + 1;
}

static void choose_stem(struct results *results, struct conversion *conversion, const char *stem,
                        bool may_share)
{
    /* A linked stage's module is not that of its bytecode alone. */
    bool is_shared = !conversion->options && results->settings->layout == LAYOUT_FLAT;
    size_t unshared = 1, *number = &unshared;
    if (is_shared)
        number =
            digests_find(&results->numbers, conversion->contents.data, conversion->contents.size);
    if (is_shared && may_share && *number) {
        conversion->is_duplicate = true;
        conversion->original = *number;
        conversion->stem = required(strdup(results->originals[*number - 1].stem));
        free(conversion->contents.data);
        conversion->contents = (struct bytes){0};
        return;
    }
    conversion->stem = namer_choose(&results->namer, stem);
    if (!*number)
        conversion->original = *number = add_original(results, conversion->stem);
}

void results_add(struct results *results, struct conversion *conversion, const char *stem,
                 bool may_share)
{
    if (stem)
        choose_stem(results, conversion, stem, may_share);
    pool_add(results->pool, conversion, conversion->contents.size);
}

void results_add_pipeline(struct results *results, struct pipeline *pipeline)
{
    for (size_t i = 0; i < PIPELINE_STAGES; i++) {
        struct conversion *conversion = pipeline->conversions[i];
        if (!conversion)
            continue;
        char *wanted = conversion->stem;
        results_add(results, conversion, wanted, false);
        free(wanted);
    }
    pipeline_release(pipeline);
}

void results_add_opaque(struct results *results, const char *source)
{
    results->opaque++;
    manifest_add_opaque(&results->manifest, source);
}

bool results_go_on(const struct results *results)
{
    return !results->is_blocked && !system_is_interrupted();
}

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static void print_summary(const struct results *results, size_t source_count)
{
    fprintf(stderr, "%zu shader%s %s from %zu file%s in %.2f s", results->written,
            plural(results->written), results->kind == BATCH_EXTRACT ? "extracted" : "translated",
            source_count, plural(source_count), progress_seconds(&results->progress));
    if (results->duplicates > 0)
        fprintf(stderr, "; %zu repeated", results->duplicates);
    if (results->needing_preshaders > 0)
        fprintf(stderr, "; %zu need%s a preshader (see --inline-preshader)",
                results->needing_preshaders, results->needing_preshaders == 1 ? "s" : "");
    if (results->opaque > 0)
        fprintf(stderr, "; %zu compressed in an unknown way", results->opaque);
    if (results->unread > 0)
        fprintf(stderr, "; %zu container%s could not be read in full", results->unread,
                plural(results->unread));
    fprintf(stderr, "; %zu failed\n", results->failed);
}

/* A batch that wrote nothing leaves no folder of its making. */
static bool close_manifest(struct results *results, bool is_complete)
{
    struct log log = {"dxspv", stderr};
    bool is_wanted = results->written > 0 || results->unread > 0 || results->folders_made == 0 ||
                     results->settings->manifest;
    bool is_closed = true;
    if (is_wanted)
        is_closed = manifest_close(&results->manifest, is_complete, &log);
    else
        manifest_discard(&results->manifest);
    remove_folders(results->settings->output, results->folders_made);
    return is_closed;
}

enum status results_finish(struct results *results, size_t source_count)
{
    bool was_interrupted = system_is_interrupted();
    pool_finish(results->pool);
    progress_clear(&results->progress);
    bool is_complete = !was_interrupted && !results->is_blocked;
    bool is_done = close_manifest(results, is_complete) && is_complete && results->written > 0 &&
                   results->failed + results->unread == 0;
    if (was_interrupted)
        tell_user("interrupted");
    else if (is_complete && results->written + results->failed + results->unread == 0)
        tell_user("no shader was found");
    if (!results->settings->quiet && !results->is_blocked)
        print_summary(results, source_count);

    for (size_t i = 0; i < results->original_count; i++) {
        free(results->originals[i].stem);
        free(results->originals[i].error);
    }
    free(results->originals);
    digests_release(&results->numbers);
    namer_release(&results->namer);
    return is_done ? STATUS_DONE : STATUS_FAILED;
}
