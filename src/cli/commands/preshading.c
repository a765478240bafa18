#include "cli/commands/preshading.h"

#include "effect/machine.h"
#include "harness/backend.h"
#include "translate/sm1/preshader_plan.h"

struct preshading {
    struct task *task;
    const struct harness_job *job;
    dxspv_stage stage;
    LIST(struct harness_value) values;
};

static const uint32_t *given(const struct preshading *p, uint32_t index)
{
    return harness_find_value(p->job, p->stage, "c", index)->bits;
}

static void set(struct preshading *p, const char *file, uint32_t index, const void *lanes,
                size_t lane_count)
{
    struct harness_value *value = LIST_ADD(p->task, p->values);
    *value = (struct harness_value){harness_register_named(file, index)};
    memcpy(value->bits, lanes, lane_count * sizeof(*value->bits));
}

static struct feed *feed_inputs(const struct preshading *p, const struct preshader_plan *plan)
{
    size_t count = plan->preshader.register_counts[PRESHADER_INPUTS];
    struct feed *feeds = task_allocate_zeroed(p->task, count, 4 * sizeof(*feeds));
    for (size_t lane = 0; lane < count * 4; lane++)
        feeds[lane].value = given(p, plan->input_registers[lane / 4])[lane % 4];
    return feeds;
}

static struct result_file make_file(const struct preshading *p, uint32_t register_count)
{
    size_t lane_count = (size_t)register_count * 4;
    return (struct result_file){task_allocate_zeroed(p->task, lane_count, 4), lane_count};
}

static void set_result(struct preshading *p, const struct results *results, uint32_t file,
                       uint32_t index)
{
    if (file == PRESHADER_FLOATS)
        set(p, "c", index, (const uint32_t *)results->floats.lanes + (size_t)index * 4, 4);
    else if (file == PRESHADER_INTEGERS)
        set(p, "i", index, (const uint32_t *)results->integers.lanes + (size_t)index * 4, 4);
    else if (file == PRESHADER_BOOLEANS)
        set(p, "b", index, (const uint32_t *)results->booleans.lanes + index, 1);
}

static void set_results(struct preshading *p, const struct preshader_plan *plan)
{
    const struct preshader *preshader = &plan->preshader;
    struct results results = {
        make_file(p, preshader->register_counts[PRESHADER_FLOATS]),
        make_file(p, preshader->register_counts[PRESHADER_INTEGERS]),
        make_file(p, preshader->register_counts[PRESHADER_BOOLEANS]),
    };
    preshader_run(preshader, feed_inputs(p, plan), NULL, &results);
    for (uint32_t i = 0; i < preshader->instruction_count; i++) {
        struct preshader_place result = preshader->instructions[i].result;
        uint32_t end = result.lane + preshader_result_width(&preshader->instructions[i]);
        for (uint32_t index = result.lane / 4; index * 4 < end; index++)
            set_result(p, &results, result.file, index);
    }
}

void preshade_job(struct task *task, const struct program *program, struct harness_job *job)
{
    const struct preshader_plan *plan = plan_preshader(task, program, true);
    struct preshading p = {task, job, program->stage};
    for (uint32_t i = 0; i < job->value_count; i++)
        *LIST_ADD(task, p.values) = job->values[i];
    for (uint32_t n = 0; n < plan->moved.count; n++) {
        const struct moved_constant *moved = &plan->moved.items[n];
        for (uint32_t i = 0; i < moved->count; i++)
            set(&p, "c", moved->old_register + i, given(&p, moved->new_register + i), 4);
    }
    set_results(&p, plan);
    job->values = p.values.items;
    job->value_count = p.values.count;
    job->options.flags &= ~(uint32_t)DXSPV_OPTION_INLINE_PRESHADER;
}
