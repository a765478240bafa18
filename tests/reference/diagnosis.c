#include "reference/diagnosis.h"

#include "support/validate.h"

#include <stdio.h>
#include <stdlib.h>

#define MAX_CULPRITS 16

struct search {
    const struct patient *patient;
    struct masquerade masquerade;
    LIST(struct site *) suspects;
    uint32_t culprits[MAX_CULPRITS], culprit_count; /* among those, in order */
};

/* With the culprits hidden, and every suspect from `first` on. */
static bool agrees_hiding(struct search *search, uint32_t first)
{
    struct site **suspects = search->suspects.items;
    for (uint32_t i = 0; i < search->suspects.count; i++)
        suspects[i]->is_hidden = i >= first;
    for (uint32_t i = 0; i < search->culprit_count; i++)
        suspects[search->culprits[i]]->is_hidden = true;
    return search->patient->agrees(search->patient->user, masquerade_module(&search->masquerade));
}

/* Hiding what feeds a miscompiled instruction may cure it too. So each culprit is the last site
 * that will do: the one at which the wrong value arises. */
static bool find_culprits(struct search *search)
{
    uint32_t count = search->suspects.count, enough = 0;
    if (!count || !agrees_hiding(search, 0))
        return false;
    while (!agrees_hiding(search, count)) {
        if (search->culprit_count == MAX_CULPRITS || enough == count)
            return false;
        for (uint32_t too_few = count; too_few - enough > 1;) {
            uint32_t middle = enough + (too_few - enough) / 2;
            *(agrees_hiding(search, middle) ? &enough : &too_few) = middle;
        }
        search->culprits[search->culprit_count++] = enough++;
    }
    return true;
}

static void say(struct diagnosis *diagnosis, const char *text)
{
    size_t used = strlen(diagnosis->text);
    snprintf(diagnosis->text + used, sizeof(diagnosis->text) - used, "%.*s",
             (int)strcspn(text, "\n"), text);
}

static void describe(struct diagnosis *diagnosis, const char *listing, const struct site *site)
{
    char start[32];
    snprintf(start, sizeof(start), "%%%u = ", result_of(site->instruction));
    const char *line = listing ? strstr(listing, start) : NULL;
    say(diagnosis, diagnosis->text[0] ? " and " : "; it goes on hiding ");
    say(diagnosis, site->disguise == DISGUISE_LOOP_RESULT ? "the result of " : "");
    say(diagnosis, line ? line : start);
}

/* With `fitting_only`, it hides no instruction but those that fit a known fault. */
static struct diagnosis examine(struct task *task, const struct patient *patient,
                                struct evidence evidence, bool fitting_only)
{
    struct search search = {patient, masquerade_plan(task, patient->module, patient->is_opengl)};
    struct site *sites = search.masquerade.sites.items;
    for (uint32_t i = 0; i < search.masquerade.sites.count; i++) {
        evidence.site = &sites[i];
        if (!fitting_only || fault_matching(&evidence, patient->shown))
            *LIST_ADD(task, search.suspects) = &sites[i];
    }
    struct diagnosis diagnosis = {0};
    if (!find_culprits(&search))
        return diagnosis;

    char *listing = spirv_as_text(patient->module.words, patient->module.word_count);
    for (uint32_t i = 0; i < search.culprit_count; i++) {
        evidence.site = search.suspects.items[search.culprits[i]];
        diagnosis.faults |= fitting_only ? fault_matching(&evidence, patient->shown) : 0;
        describe(&diagnosis, listing, evidence.site);
    }
    if (!evidence.stays_when_precise)
        say(&diagnosis, ", or if all is precise");
    free(listing);
    return diagnosis;
}

struct diagnosis diagnose(struct task *task, const struct patient *patient)
{
    struct editor editor = editor_open(task, patient->module);
    struct evidence evidence = {
        .editor = &editor,
        .keeps_specials = module_keeps_specials(patient->module),
        .can_keep_specials = patient->features & DXSPV_FEATURE_FLOAT_PRESERVE,
        .reaches_all = module_has_capability(patient->module, CAPABILITY_FLOAT_CONTROLS_2),
        .can_reach_all = patient->features & DXSPV_FEATURE_FLOAT_CONTROLS2,
        .stays_when_precise =
            !patient->agrees(patient->user, module_made_precise(task, patient->module)),
    };
    struct diagnosis diagnosis = examine(task, patient, evidence, true);
    /* The second search only tells the reader where to look. */
    return diagnosis.faults ? diagnosis : examine(task, patient, evidence, false);
}
