#include "finds.h"

static const void *copy(struct task *task, const void *bytes, size_t size)
{
    return memcpy(task_allocate(task, size, 1), bytes, size);
}

static const char *copy_text(struct task *task, const char *text)
{
    return text ? copy(task, text, strlen(text) + 1) : NULL;
}

static bool keep(void *user, const struct finding *finding)
{
    struct finds *finds = user;
    struct finding *kept = LIST_ADD(finds->task, finds->list);
    *kept = (struct finding){finding->shader, finding->place, finding->is_unpacked};
    kept->shader.bytes = copy(finds->task, finding->shader.bytes, finding->shader.size);
    kept->shader.name = copy_text(finds->task, finding->shader.name);
    kept->place.member = copy_text(finds->task, finding->place.member);
    kept->place.name = copy_text(finds->task, finding->place.name);
    return finds->list.count != finds->stop_after;
}

static void keep_reason(void *user, const struct place *place, const char *reason)
{
    (void)place;
    struct finds *finds = user;
    if (!*finds->reason)
        finds->reason = copy_text(finds->task, reason);
}

void finds_gather(struct finds *finds, struct find_params params)
{
    params.user = finds;
    params.found = keep;
    params.unread = keep_reason;
    finds->reason = "";
    finds->summary = find_shaders(&params);
    assert_int_equal(finds->summary.shader_count, finds->list.count);
}

struct finds finds_in(struct fixture *fixture, const char *path, const void *bytes, size_t size)
{
    struct finds finds = {&fixture->task};
    finds_gather(&finds, (struct find_params){path, .head = bytes, size});
    return finds;
}

void assert_found(const struct finds *finds, uint32_t index, struct blob code)
{
    assert_true(index < finds->list.count);
    const struct extracted_shader *shader = &finds->list.items[index].shader;
    assert_same_blob((struct blob){(const char *)shader->bytes, shader->size}, code, "the find");
}
