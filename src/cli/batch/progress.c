#include "cli/batch/progress.h"

#include "cli/system/system.h"

#include <time.h>

#define REFRESH_SECONDS 0.1
#define FULL_BAR "##############################"
#define BAR_WIDTH ((int)sizeof(FULL_BAR) - 1)
#define ERASE_REST_OF_LINE "\033[K"

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

struct progress progress_start(bool is_quiet)
{
    return (struct progress){.is_enabled = !is_quiet && system_is_terminal(stderr),
                             .started = now()};
}

double progress_seconds(const struct progress *progress)
{
    return now() - progress->started;
}

void progress_show(struct progress *progress, double fraction, const char *label)
{
    if (!progress->is_enabled || now() - progress->shown < REFRESH_SECONDS)
        return;
    progress->shown = now();
    progress->is_showing = true;
    fraction = fraction < 1 ? fraction : 1;
    char remaining[32] = "";
    double elapsed = progress_seconds(progress);
    if (elapsed > 1 && fraction > 0.001) {
        long seconds = (long)(elapsed / fraction - elapsed);
        snprintf(remaining, sizeof(remaining), ", %ld:%02ld left", seconds / 60, seconds % 60);
    }
    fprintf(stderr, "\r[%-*.*s] %3.0f%% %s%s" ERASE_REST_OF_LINE, BAR_WIDTH,
            (int)(fraction * BAR_WIDTH), FULL_BAR, fraction * 100, label, remaining);
}

void progress_clear(struct progress *progress)
{
    if (progress->is_showing)
        fputs("\r" ERASE_REST_OF_LINE, stderr);
    progress->is_showing = false;
}
