/* One shader module for equal bytecode and options.
 *
 * Only the table is locked. Threads that miss at the same moment each translate, and all but the
 * first to finish throw their work away, so that none ever waits for another's driver call. */
#include "api/option_table.h"
#include "runtime/hash.h"
#include "runtime/store_key.h"
#include "runtime/vulkan.h"

#define FIRST_BUCKET_COUNT 64

struct stored_module {
    dxspv_vulkan_module public;
    dxspv_shader *shader;
    struct stored_module *next;
    size_t holders;
    uint64_t hash;
    size_t key_size;
    uint8_t key[];
};

static struct stored_module **new_buckets(const dxspv_vulkan *vulkan, size_t count)
{
    void *buckets = allocator_allocate(&vulkan->allocator, count * sizeof(struct stored_module *));
    return buckets ? memset(buckets, 0, count * sizeof(struct stored_module *)) : NULL;
}

bool module_store_create(dxspv_vulkan *vulkan)
{
    struct module_store *store = &vulkan->store;
    if (!lock_create(&store->lock))
        return false;
    store->bucket_count = FIRST_BUCKET_COUNT;
    store->buckets = new_buckets(vulkan, store->bucket_count);
    if (!store->buckets)
        lock_destroy(&store->lock);
    return store->buckets != NULL;
}

static void destroy_module(const dxspv_vulkan *vulkan, struct stored_module *module)
{
    if (module->public.handle)
        vulkan->DestroyShaderModule(vulkan->device, module->public.handle, vulkan->callbacks);
    dxspv_shader_destroy(module->shader);
    allocator_release(&vulkan->allocator, module);
}

void module_store_destroy(dxspv_vulkan *vulkan)
{
    struct module_store *store = &vulkan->store;
    for (size_t i = 0; i < store->bucket_count; i++) {
        while (store->buckets[i]) {
            struct stored_module *module = store->buckets[i];
            store->buckets[i] = module->next;
            destroy_module(vulkan, module);
        }
    }
    allocator_release(&vulkan->allocator, store->buckets);
    lock_destroy(&store->lock);
}

/* The link that points to the module with that key, or else the NULL that ends its chain. */
static struct stored_module **find_link(struct module_store *store,
                                        const struct stored_module *wanted)
{
    struct stored_module **link = &store->buckets[wanted->hash & (store->bucket_count - 1)];
    while (*link && *link != wanted &&
           ((*link)->hash != wanted->hash || (*link)->key_size != wanted->key_size ||
            memcmp((*link)->key, wanted->key, wanted->key_size) != 0))
        link = &(*link)->next;
    return link;
}

/* Without memory the chains just get longer. */
static void grow(dxspv_vulkan *vulkan)
{
    struct module_store *store = &vulkan->store;
    size_t count = store->bucket_count * 2;
    struct stored_module **buckets = new_buckets(vulkan, count);
    if (!buckets)
        return;
    for (size_t i = 0; i < store->bucket_count; i++) {
        while (store->buckets[i]) {
            struct stored_module *module = store->buckets[i];
            store->buckets[i] = module->next;
            module->next = buckets[module->hash & (count - 1)];
            buckets[module->hash & (count - 1)] = module;
        }
    }
    allocator_release(&vulkan->allocator, store->buckets);
    store->buckets = buckets;
    store->bucket_count = count;
}

/* Takes hold of the stored module with the candidate's key. If there is none and the candidate
 * has been built, the candidate becomes that module. */
static struct stored_module *hold(dxspv_vulkan *vulkan, struct stored_module *candidate)
{
    struct module_store *store = &vulkan->store;
    lock_enter(&store->lock);
    struct stored_module **link = find_link(store, candidate);
    struct stored_module *module = *link;
    if (!module && candidate->public.handle) {
        module = *link = candidate;
        if (++store->count > store->bucket_count)
            grow(vulkan);
    }
    if (module)
        module->holders++;
    lock_leave(&store->lock);
    return module;
}

static dxspv_result build(const dxspv_vulkan *vulkan, dxspv_context *context, const void *code,
                          size_t size, const dxspv_options *options, struct stored_module *module)
{
    dxspv_result result = dxspv_translate(context, code, size, options, &module->shader);
    if (result == DXSPV_OK)
        result = vulkan_check_shader(vulkan, context, module->shader, options->target);
    if (result != DXSPV_OK)
        return result;

    VkShaderModuleCreateInfo info = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO};
    info.pCode = dxspv_shader_spirv(module->shader, &info.codeSize);
    info.codeSize *= sizeof(uint32_t);
    VkShaderModule handle;
    result = vulkan_result(
        vulkan->CreateShaderModule(vulkan->device, &info, vulkan->callbacks, &handle));
    if (result == DXSPV_OK)
        module->public = (dxspv_vulkan_module){handle, module->shader};
    return result;
}

/* The translator has the words for what is wrong. */
static dxspv_result explain_refusal(dxspv_context *context, const void *code, size_t size,
                                    const dxspv_options *options)
{
    dxspv_shader *shader;
    dxspv_result result = dxspv_translate(context, code, size, options, &shader);
    dxspv_shader_destroy(shader);
    return result == DXSPV_OK ? DXSPV_ERROR_INVALID_ARGUMENT : result;
}

dxspv_result dxspv_vulkan_module_acquire(dxspv_vulkan *vulkan, dxspv_context *context,
                                         const void *code, size_t size,
                                         const dxspv_options *options,
                                         const dxspv_vulkan_module **module)
{
    if (!module)
        return DXSPV_ERROR_INVALID_ARGUMENT;
    *module = NULL;
    if (!vulkan)
        return DXSPV_ERROR_INVALID_ARGUMENT;
    dxspv_options accepted;
    bool readable = ACCEPT_SIZED(dxspv_options, &accepted, options);
    accepted.size = sizeof(accepted);
    if (!options)
        dxspv_vulkan_fill_options(vulkan, &accepted);

    size_t key_size = readable ? store_key(code, size, &accepted, NULL) : 0;
    if (key_size == 0)
        return explain_refusal(context, code, size, options);
    struct stored_module *candidate =
        allocator_allocate(&vulkan->allocator, sizeof(*candidate) + key_size);
    if (!candidate)
        return DXSPV_ERROR_OUT_OF_MEMORY;
    *candidate = (struct stored_module){.key_size = key_size};
    store_key(code, size, &accepted, candidate->key);
    candidate->hash = hash_bytes(candidate->key, key_size);

    dxspv_result result = DXSPV_OK;
    struct stored_module *held = hold(vulkan, candidate);
    if (!held) {
        result = build(vulkan, context, code, size, &accepted, candidate);
        if (result == DXSPV_OK)
            held = hold(vulkan, candidate);
    }
    if (held != candidate)
        destroy_module(vulkan, candidate);
    if (held)
        *module = &held->public;
    return result;
}

void dxspv_vulkan_module_release(dxspv_vulkan *vulkan, const dxspv_vulkan_module *module)
{
    if (!module)
        return;
    struct module_store *store = &vulkan->store;
    lock_enter(&store->lock);
    struct stored_module **link = find_link(store, (const struct stored_module *)module);
    struct stored_module *stored = *link;
    bool is_last = stored && --stored->holders == 0;
    if (is_last) {
        *link = stored->next;
        store->count--;
    }
    lock_leave(&store->lock);
    if (is_last)
        destroy_module(vulkan, stored);
}
