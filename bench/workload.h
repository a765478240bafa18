/* The shaders of one family that every translator accepts. */
#ifndef DXSPV_BENCH_WORKLOAD_H
#define DXSPV_BENCH_WORKLOAD_H

#include "support/corpus.h"
#include "translators.h"

struct workload {
    const struct lineup *lineup;
    const struct corpus_file **shaders;
    size_t count;
    /* Of those left out. One shader may count in more than one. */
    size_t refused_by_us, refused_by_peer, crashing_peer;
};

/* One in every `step` of the .bin files at or under `path`, or of the corpus if that is NULL. Ends
 * the program if there is none. */
void load_shaders(struct corpus *corpus, const char *path, unsigned step);

/* With `ask_peer`, it tries the peer on each shader in a child process, since peers crash. */
void workload_select(struct workload *workload, const struct corpus *corpus, enum family family,
                     bool ask_peer);

void workload_release(struct workload *workload);

/* How many of the shader's instructions have a mnemonic that starts with `prefix`. */
uint32_t count_instructions(const struct corpus_file *file, const char *prefix);

/* Ends the program if there is no memory. */
void *allocate_zeroed(size_t count, size_t item_size);

double seconds_now(void);
/* Of processor time, for work so long that other programs would interrupt it. */
double thread_seconds_now(void);

#endif
