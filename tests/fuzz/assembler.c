/* The input is assembly text. What assembles must have a listing that assembles to the same. */
#include "assembly/text.h"
#include "exact_arena.h"
#include "fuzz.h"

static bool same_blob(struct blob a, struct blob b)
{
    return a.size == b.size && !memcmp(a.data, b.data, a.size);
}

static dxspv_result assemble(struct task *task, const void *text, size_t size, struct blob *code)
{
    dxspv_result result =
        text_assemble(task, &(struct text_source){.text = text, .size = size}, code);
    report_check(task->user, result);
    return result;
}

static struct blob disassemble(struct task *task, struct blob code)
{
    const struct report *report = task->user;
    struct blob listing;
    require(!text_disassemble(task, code.data, code.size, &listing), "no listing: %s",
            report->error);
    return listing;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct report report = {0};
    struct task task = {.diagnose = report_diagnostic, .user = &report};
    struct blob code, again;
    text_detect(data, size);
    if (assemble(&task, data, size, &code) == DXSPV_OK) {
        struct blob listing = disassemble(&task, code);
        exact_arena_filling ^= 0xff;
        require(!assemble(&task, listing.data, listing.size, &again),
                "the listing does not assemble: %s\n%s", report.error, listing.data);
        struct blob second = disassemble(&task, again);
        require(same_blob(listing, second), "the listing changes:\n%s\n%s", listing.data,
                second.data);
        exact_arena_filling ^= 0xff;
    }
    arena_release(&task.arena);
    return 0;
}
