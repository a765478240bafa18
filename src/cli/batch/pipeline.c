#include "cli/batch/pipeline.h"

#include "cli/output/emit.h"

#include <stdlib.h>

/* glslang knows a file's stage by these endings. */
static const struct {
    dxspv_stage stage;
    const char *name, *ending;
} places[PIPELINE_STAGES] = {
    {DXSPV_STAGE_VERTEX, "vertex", "vert"}, {DXSPV_STAGE_HULL, "hull", "tesc"},
    {DXSPV_STAGE_DOMAIN, "domain", "tese"}, {DXSPV_STAGE_GEOMETRY, "geometry", "geom"},
    {DXSPV_STAGE_PIXEL, "pixel", "frag"},
};

struct pipeline *pipeline_create(void)
{
    struct pipeline *pipeline = allocate(1, sizeof(*pipeline));
    pipeline->users = 1;
    return pipeline;
}

void pipeline_release(struct pipeline *pipeline)
{
    if (pipeline && --pipeline->users == 0)
        free(pipeline);
}

static bool link_stages(dxspv_link_stage *stages, uint32_t count, struct log *log)
{
    dxspv_context *context = context_for(log, log_diagnostic);
    dxspv_result result = dxspv_link(context, stages, count);
    dxspv_context_destroy(context);
    return result == DXSPV_OK;
}

/* A shader's faults show here, where they are known to be its own. Its warnings come later. */
static bool find_stage(struct conversion *conversion, const struct settings *settings,
                       dxspv_stage *stage)
{
    struct log *log = &conversion->log;
    if (!make_bytecode(&conversion->contents, settings, log))
        return false;
    dxspv_options options = emit_options(settings);
    dxspv_link_stage alone = {conversion->contents.data, conversion->contents.size, &options};
    dxspv_shader *shader = NULL;
    options.capture_count = 0;
    log->hides_warnings = true;
    bool is_sound = link_stages(&alone, 1, log) &&
                    translate_shader(&conversion->contents, &options, log, &shader) == DXSPV_OK;
    log->hides_warnings = settings->quiet;
    if (is_sound)
        *stage = dxspv_shader_reflection(shader)->stage;
    dxspv_shader_destroy(shader);
    return is_sound;
}

bool pipeline_add(struct pipeline *pipeline, const struct settings *settings,
                  struct conversion *conversion, const char *stem)
{
    dxspv_stage stage;
    if (!find_stage(conversion, settings, &stage))
        return false;
    for (uint32_t i = 0; i < PIPELINE_STAGES; i++) {
        if (places[i].stage != stage)
            continue;
        if (pipeline->conversions[i])
            return log_error(&conversion->log, "the pipeline has a %s shader already: %s",
                             places[i].name, pipeline->conversions[i]->subject);
        pipeline->conversions[i] = conversion;
        conversion->stem = format_text("%s.%s", stem, places[i].ending);
        return true;
    }
    return log_error(&conversion->log, "a compute shader links with nothing");
}

void pipeline_link(struct pipeline *pipeline, const struct settings *settings)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < PIPELINE_STAGES; i++) {
        struct conversion *conversion = pipeline->conversions[i];
        if (!conversion)
            continue;
        pipeline->options[i] = emit_options(settings);
        conversion->options = &pipeline->options[i];
        conversion->pipeline = pipeline;
        pipeline->users++;
        pipeline->stages[count++] = (dxspv_link_stage){
            conversion->contents.data, conversion->contents.size, &pipeline->options[i]};
    }
    struct log log = {"dxspv", settings->link ? stderr : NULL};
    if (count == 1 && settings->link && !pipeline->is_broken)
        pipeline->is_broken = !log_error(&log, "--link needs at least two shaders");
    if (count > 1 && !pipeline->is_broken)
        pipeline->is_broken = !link_stages(pipeline->stages, count, &log);
    bool says_why = log.kept && log.first_error[0];
    for (uint32_t i = 0; pipeline->is_broken && i < PIPELINE_STAGES; i++) {
        if (pipeline->conversions[i])
            log_error(&pipeline->conversions[i]->log, "its pipeline could not be linked%s%s",
                      says_why ? ": " : "", says_why ? log.first_error : "");
    }
    log_close(&log);
}
