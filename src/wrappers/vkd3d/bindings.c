/* vkd3d's interface structure, as dxspv's rules. */
#include "wrappers/vkd3d/request.h"

#define WORD_SIZE 4U
#define REGISTER_SIZE 16U

/* How vkd3d tells the kinds of descriptor apart. A sampler may have any flags. */
static const struct {
    const char *file;
    uint32_t flags;
} kinds[] = {
    [DXSPV_BINDING_D3D9_FLOATS] = {"c", VKD3D_FOR_BUFFERS},
    [DXSPV_BINDING_D3D9_INTEGERS] = {"i", VKD3D_FOR_BUFFERS},
    [DXSPV_BINDING_D3D9_BOOLEANS] = {"b", VKD3D_FOR_BUFFERS},
    [DXSPV_BINDING_D3D9_UNIFORMS] = {"the state of texture stage "},
    [DXSPV_BINDING_D3D9_SAMPLER] = {"s", VKD3D_FOR_IMAGES},
    [DXSPV_BINDING_CONSTANT_BUFFER] = {"cb", VKD3D_FOR_BUFFERS},
    [DXSPV_BINDING_SAMPLER] = {"s"},
    [DXSPV_BINDING_TEXTURE] = {"t", VKD3D_FOR_IMAGES},
    [DXSPV_BINDING_BUFFER] = {"t", VKD3D_FOR_BUFFERS},
    [DXSPV_BINDING_UAV_TEXTURE] = {"u", VKD3D_FOR_IMAGES},
    [DXSPV_BINDING_UAV_BUFFER] = {"u", VKD3D_FOR_BUFFERS},
    [DXSPV_BINDING_UAV_COUNTER] = {"the counter of u"},
    [DXSPV_BINDING_CLASS_INSTANCES] = {"class instance "},
};

struct binder {
    struct request *request;
    const struct vkd3d_interface_info *interface;
    const struct vkd3d_offset_info *offsets;
    uint32_t next_binding; /* where they count up */

    const struct vkd3d_descriptor *descriptor;
    dxspv_binding_kind kind;
};

static bool is_visible(const struct binder *binder, uint32_t visibility)
{
    static const uint32_t of_stage[] = {
        [DXSPV_STAGE_VERTEX] = VKD3D_VISIBLE_TO_VERTEX,
        [DXSPV_STAGE_PIXEL] = VKD3D_VISIBLE_TO_PIXEL,
        [DXSPV_STAGE_GEOMETRY] = VKD3D_VISIBLE_TO_GEOMETRY,
        [DXSPV_STAGE_HULL] = VKD3D_VISIBLE_TO_HULL,
        [DXSPV_STAGE_DOMAIN] = VKD3D_VISIBLE_TO_DOMAIN,
        [DXSPV_STAGE_COMPUTE] = VKD3D_VISIBLE_TO_COMPUTE,
    };
    return visibility == VKD3D_VISIBLE_TO_ALL ||
           visibility == of_stage[binder->request->scanned.program.stage];
}

/* Whether the host's `count` registers hold the descriptor's, or the first of an unbounded one. */
static bool covers(const struct binder *binder, uint32_t space, uint32_t first, uint32_t count,
                   uint32_t visibility)
{
    const struct vkd3d_descriptor *wanted = binder->descriptor;
    uint64_t needed = wanted->count == DXSPV_NONE ? 1 : wanted->count;
    return space == wanted->space && first <= wanted->index && is_visible(binder, visibility) &&
           wanted->index - first + needed <= max_u32(count, 1);
}

static dxspv_binding_kind kind_of(const struct request *request,
                                  const struct vkd3d_descriptor *descriptor)
{
    bool is_buffer = descriptor->dimension == DXSPV_DIMENSION_BUFFER;
    switch (descriptor->descriptor_type) {
    case VKD3D_SRV:
        if (is_d3d9(request) && is_for_opengl(request))
            return DXSPV_BINDING_D3D9_SAMPLER;
        return is_buffer ? DXSPV_BINDING_BUFFER : DXSPV_BINDING_TEXTURE;
    case VKD3D_UAV: return is_buffer ? DXSPV_BINDING_UAV_BUFFER : DXSPV_BINDING_UAV_TEXTURE;
    case VKD3D_CBV:
        return is_d3d9(request) ? DXSPV_BINDING_D3D9_FLOATS + descriptor->index
                                : DXSPV_BINDING_CONSTANT_BUFFER;
    default: return DXSPV_BINDING_SAMPLER;
    }
}

/* Up to release 1.14 the original reads a b# from a register of its own. Later hosts pack them. */
static void place_booleans(const struct binder *binder, dxspv_source first, uint32_t size)
{
    struct request *request = binder->request;
    uint32_t stride = host_is_from(request->info, VKD3D_RELEASE(1, 15)) ? WORD_SIZE : REGISTER_SIZE;
    for (uint32_t i = 0; i < request->scanned.program.register_counts[FILE_BOOLEAN]; i++) {
        dxspv_source source = first;
        source.offset += i * stride;
        *LIST_ADD(request->task, request->value_rules) = (dxspv_value_rule){
            DXSPV_VALUE_BOOLEAN, i, i * stride < size ? source : (dxspv_source){0}};
    }
}

static uint32_t register_of(const struct binder *binder)
{
    return binder->kind <= DXSPV_BINDING_D3D9_BOOLEANS ? 0 : binder->descriptor->index;
}

static void place(const struct binder *binder, uint32_t set, uint32_t binding, uint32_t push_size)
{
    struct request *request = binder->request;
    if (binder->kind != DXSPV_BINDING_D3D9_BOOLEANS)
        *LIST_ADD(request->task, request->binding_rules) = (dxspv_binding_rule){
            binder->kind, binder->descriptor->space, register_of(binder), 1, set, binding,
            push_size};
    else if (set == DXSPV_SET_PUSH_CONSTANTS)
        place_booleans(binder, (dxspv_source){DXSPV_SOURCE_PUSH_CONSTANTS, .offset = binding},
                       push_size);
    else
        place_booleans(binder,
                       (dxspv_source){DXSPV_SOURCE_UNIFORM_BUFFER, .set = set, .binding = binding},
                       UINT32_MAX);
}

/* The slot starts at register `first`. */
static void place_in_slot(const struct binder *binder, struct vkd3d_slot slot, uint32_t first,
                          struct vkd3d_offset offset)
{
    const struct vkd3d_descriptor *descriptor = binder->descriptor;
    bool moves = offset.table != DXSPV_NONE;
    if (slot.count <= 1 && !offset.fixed && !moves) {
        place(binder, slot.set, slot.binding, 0);
        return;
    }
    if (binder->kind == DXSPV_BINDING_D3D9_BOOLEANS)
        task_fail(binder->request->task, DXSPV_ERROR_UNSUPPORTED,
                  "the b# cannot lie in an array of descriptors");
    if (moves && offset.table >= binder->offsets->table_count)
        refuse_argument(binder->request->task, "there is no descriptor table %u", offset.table);
    uint32_t skipped = descriptor->index - first;
    uint64_t size = (uint64_t)offset.fixed + max_u32(slot.count, 1);
    bool is_unbounded = moves || size >= DXSPV_NONE;
    dxspv_array_rule *rule = LIST_ADD(binder->request->task, binder->request->array_rules);
    *rule = (dxspv_array_rule){binder->kind,
                               descriptor->space,
                               register_of(binder),
                               is_unbounded
                                   ? descriptor->count
                                   : min_u32(descriptor->count, max_u32(slot.count, 1) - skipped),
                               slot.set,
                               slot.binding,
                               is_unbounded ? 0 : (uint32_t)size,
                               offset.fixed + skipped};
    if (moves)
        rule->offset =
            (dxspv_source){DXSPV_SOURCE_PUSH_CONSTANTS,
                           .offset = binder->offsets->tables_offset + offset.table * WORD_SIZE};
}

static struct vkd3d_offset nth_offset(const struct vkd3d_offset *offsets, uint32_t n)
{
    return offsets ? offsets[n] : (struct vkd3d_offset){0, DXSPV_NONE};
}

static bool find_push_constants(const struct binder *binder)
{
    const struct vkd3d_push_binding *push = binder->interface->push_constants;
    for (uint32_t left = binder->interface->push_constant_count; left; left--, push++) {
        if (covers(binder, push->space, push->index, 1, push->visibility)) {
            place(binder, DXSPV_SET_PUSH_CONSTANTS, push->offset, push->size);
            return true;
        }
    }
    return false;
}

static bool find_pairs(const struct binder *binder)
{
    struct request *request = binder->request;
    uint32_t before = request->pair_rules.count;
    const struct vkd3d_pair_binding *at = binder->interface->pairs;
    for (uint32_t left = binder->interface->pair_count; left; left--, at++) {
        struct vkd3d_pair pair = at->pair;
        if (at->flags & kinds[binder->kind].flags &&
            covers(binder, pair.space, pair.index, 1, at->visibility))
            *LIST_ADD(request->task, request->pair_rules) =
                (dxspv_pair_rule){pair.space,         pair.index,   pair.sampler_space,
                                  pair.sampler_index, at->slot.set, at->slot.binding};
    }
    return request->pair_rules.count > before;
}

static void find_binding(const struct binder *binder)
{
    uint32_t flags = kinds[binder->kind].flags;
    for (uint32_t i = 0; i < binder->interface->binding_count; i++) {
        const struct vkd3d_binding *at = &binder->interface->bindings[i];
        if (at->descriptor_type == binder->descriptor->descriptor_type &&
            (at->flags & flags) == flags &&
            covers(binder, at->space, at->index, at->slot.count, at->visibility)) {
            place_in_slot(binder, at->slot, at->index, nth_offset(binder->offsets->bindings, i));
            return;
        }
    }
}

static bool find_counter(const struct binder *binder)
{
    struct request *request = binder->request;
    for (uint32_t i = 0; i < binder->interface->counter_count; i++) {
        const struct vkd3d_counter_binding *at = &binder->interface->counters[i];
        if (!covers(binder, at->space, at->index, at->slot.count, at->visibility))
            continue;
        uint32_t word = at->offset / WORD_SIZE;
        if (is_for_opengl(request))
            *LIST_ADD(request->task, request->array_rules) = (dxspv_array_rule){
                binder->kind, at->space, binder->descriptor->index, 1, 0, at->slot.binding,
                word + 1,     word};
        else if (at->offset)
            task_fail(request->task, DXSPV_ERROR_UNSUPPORTED, "on Vulkan a counter has no offset");
        else
            place_in_slot(binder, at->slot, at->index, nth_offset(binder->offsets->counters, i));
        return true;
    }
    return false;
}

/* Where the host lists no bindings they count up in set 0, which Wine's UAV clears rely on. A t#
 * may take several of OpenGL's texture units, so dxspv's defaults serve better there. */
static void count_up(struct binder *binder)
{
    bool has_default = is_for_opengl(binder->request) && !is_d3d9(binder->request);
    if (!binder->interface->binding_count && !has_default)
        place(binder, 0, binder->next_binding++, 0);
}

static void bind(struct binder *binder)
{
    uint32_t type = binder->descriptor->descriptor_type;
    binder->kind = kind_of(binder->request, binder->descriptor);
    if (!(type == VKD3D_CBV && find_push_constants(binder)) &&
        !(type == VKD3D_SRV && find_pairs(binder))) {
        find_binding(binder);
        count_up(binder);
    }
    binder->kind = DXSPV_BINDING_UAV_COUNTER;
    if (binder->descriptor->flags & VKD3D_HAS_COUNTER && !find_counter(binder))
        count_up(binder);
}

void apply_bindings(struct request *request)
{
    static const struct vkd3d_interface_info no_interface;
    static const struct vkd3d_offset_info no_offsets;
    const struct vkd3d_interface_info *interface =
        find_chained(request->info, VKD3D_INTERFACE_INFO);
    const struct vkd3d_offset_info *offsets = find_chained(request->info, VKD3D_OFFSET_INFO);
    struct binder binder = {request, interface ? interface : &no_interface,
                            offsets ? offsets : &no_offsets};
    for (uint32_t i = 0; i < request->scanned.descriptors.count; i++) {
        binder.descriptor = &request->scanned.descriptors.items[i];
        bind(&binder);
    }
}

static bool has_rule(const struct request *request, const dxspv_binding *used)
{
    for (uint32_t i = 0; i < request->binding_rules.count; i++) {
        const dxspv_binding_rule *rule = &request->binding_rules.items[i];
        if (rule->kind == used->kind && rule->space == used->space &&
            rule->first_register == used->register_index)
            return rule->binding == used->binding;
    }
    for (uint32_t i = 0; i < request->array_rules.count; i++) {
        const dxspv_array_rule *rule = &request->array_rules.items[i];
        if (rule->kind == used->kind && rule->space == used->space &&
            rule->first_register == used->register_index)
            return true;
    }
    bool is_texture = used->kind == DXSPV_BINDING_TEXTURE || used->kind == DXSPV_BINDING_BUFFER ||
                      used->kind == DXSPV_BINDING_D3D9_SAMPLER;
    for (uint32_t i = 0; is_texture && i < request->pair_rules.count; i++) {
        const dxspv_pair_rule *rule = &request->pair_rules.items[i];
        if (rule->texture_space == used->space && rule->texture_register == used->register_index &&
            rule->binding == used->binding)
            return true;
    }
    return false;
}

void check_bindings(const struct request *request, const dxspv_reflection *reflection)
{
    const struct vkd3d_interface_info *interface =
        find_chained(request->info, VKD3D_INTERFACE_INFO);
    bool takes_defaults = !interface || (is_for_opengl(request) && !interface->binding_count);
    for (uint32_t i = 0; i < reflection->binding_count; i++) {
        const dxspv_binding *used = reflection->bindings[i];
        if (used->kind == DXSPV_BINDING_D3D9_FLOATS &&
            used->descriptor == DXSPV_DESCRIPTOR_STORAGE_BUFFER)
            task_fail(request->task, DXSPV_ERROR_UNSUPPORTED, "a constant buffer holds only %d c#",
                      D3D9_FLOAT_LIMIT);
        if (!takes_defaults && used->kind < COUNT_OF(kinds) && !has_rule(request, used))
            task_reject(request->task, "the interface has no binding for %s%u in space %u",
                        kinds[used->kind].file, used->register_index, used->space);
    }
}
