/* Plays a job whose rules are immediates again with each other kind of source. */
#ifndef DXSPV_TESTS_RULES_SOURCES_H
#define DXSPV_TESTS_RULES_SOURCES_H

#include "rules.h"

/* OpenGL has no push constants. */
static inline dxspv_source_kind source_kind_count(void)
{
    return is_vulkan() ? DXSPV_SOURCE_PUSH_CONSTANTS + 1 : DXSPV_SOURCE_PUSH_CONSTANTS;
}

/* No value starts on a register's boundary, and no id is below 64. */
static inline const struct harness_result *run_with(struct harness_job job, dxspv_source_kind kind)
{
    dxspv_value_rule rules[7];
    struct harness_sources sources = {0};
    assert_in_range(job.options.value_rule_count, 1, COUNT_OF(rules));
    for (uint32_t i = 0; i < job.options.value_rule_count; i++) {
        uint32_t first = 1 + i * 4;
        rules[i] = job.options.value_rules[i];
        memcpy(sources.words + first, rules[i].source.bits, sizeof(rules[i].source.bits));
        if (kind != DXSPV_SOURCE_IMMEDIATE)
            rules[i].source = (dxspv_source){kind, .id = 5000 + first, .set = 2, .binding = 12,
                                             .offset = first * 4};
    }
    for (; sources.constant_count < COUNT_OF(sources.constants); sources.constant_count++) {
        sources.constant_ids[sources.constant_count] = 5000 + sources.constant_count;
        sources.constants[sources.constant_count] = sources.words[sources.constant_count];
    }
    job.options.value_rules = rules;
    job.sources = &sources;
    return run(&job);
}

#define FOR_EACH_SOURCE(kind) \
    for (dxspv_source_kind kind = 0; (kind) < source_kind_count(); (kind)++)

#endif
