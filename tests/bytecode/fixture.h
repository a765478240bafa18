/* A task that remembers its diagnostics, and short ways to assemble and decode under it. */
#ifndef DXSPV_TESTS_BYTECODE_FIXTURE_H
#define DXSPV_TESTS_BYTECODE_FIXTURE_H

#include "assembly/text.h"
#include "support/support.h"

struct fixture {
    struct task task;
    /* Of the last call: its last diagnostic, and how many there were. */
    char message[1024];
    char instruction[32];
    uint32_t offset;
    unsigned errors, warnings;
};

/* For cmocka_run_group_tests: every test's state is then a struct fixture. */
int fixture_set_up(void **state);
int fixture_tear_down(void **state);

/* Frees all that earlier calls made. */
void fixture_reset(struct fixture *fixture);

dxspv_result fixture_decode(struct fixture *fixture, const void *code, size_t size,
                            struct program *program);
dxspv_result fixture_try_assemble(struct fixture *fixture, const struct text_source *source,
                                  struct blob *code);

/* These fail the test if they fail. */
struct blob fixture_assemble(struct fixture *fixture, const char *text);
struct blob fixture_disassemble(struct fixture *fixture, struct blob code);

/* `expected` is a part of the message, which starts with "<text>:LINE:COLUMN: ". */
void assert_text_refused(struct fixture *fixture, const char *text, dxspv_result result,
                         const char *expected);
void assert_same_blob(struct blob actual, struct blob expected, const char *what);

#endif
