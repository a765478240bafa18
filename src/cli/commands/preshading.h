/* The interpreter runs no preshader, so `run --inline-preshader` gives it the results. */
#ifndef DXSPV_CLI_COMMANDS_PRESHADING_H
#define DXSPV_CLI_COMMANDS_PRESHADING_H

#include "bytecode/program.h"
#include "harness/harness.h"

/* The job's values set the c# that the option gives to the preshader's parameters. Afterwards they
 * set what the shader reads without the option, and last as long as the task's arena. */
void preshade_job(struct task *task, const struct program *program, struct harness_job *job);

#endif
