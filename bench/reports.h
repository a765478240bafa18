/* The sections of the benchmark's report. Each measures, and prints a table. */
#ifndef DXSPV_BENCH_REPORTS_H
#define DXSPV_BENCH_REPORTS_H

#include "workload.h"

struct bench {
    int argc;
    char **argv;
    const char *path; /* or NULL for the corpus */
    struct corpus corpus;
    unsigned families; /* a bit for each */
    unsigned step, rounds, worst_count;
    bool lists_shaders;
    struct workload workloads[FAMILY_COUNT];
};

void report_speed(const struct bench *bench);
void report_threads(const struct bench *bench);
void report_scaling(const struct bench *bench);
void report_facts(const struct bench *bench);
void report_guards(const struct bench *bench);
void report_pipelines(const struct bench *bench);
/* It needs the corpus, and no workloads. */
void report_code(const struct bench *bench);

#endif
