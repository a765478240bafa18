/* A block stays one array of registers: a shader may index across its constants, and Direct3D packs
 * them as std140 cannot. So each constant becomes a macro for its part of the array. */
#include "cli/source/source.h"

#include <stdlib.h>

#define READ_MARK "." REGISTERS_MEMBER "["
#define LANES "xyzw"

/* A b# counts as a lane here. */
struct named_constant {
    char *macro;
    uint32_t first_lane, lane_count;
};

struct block {
    const char *instance;
    bool has_bits;
    uint32_t lane_count;
    const struct named_constant **owners; /* by lane; NULL unless it holds constants */
};

/* "[3u].zy" after an instance's name and REGISTERS_MEMBER. */
struct read {
    uint32_t lanes[4], count; /* from the block's start */
    bool has_swizzle;
    const char *end;
};

static bool spans_registers(const struct block *block, const struct named_constant *constant)
{
    return block->has_bits ? constant->lane_count > 1
                           : constant->first_lane % 4 + constant->lane_count > 4;
}

static void define_bits(FILE *stream, const struct block *block, const struct named_constant *bits)
{
    uint32_t first = bits->first_lane;
    if (spans_registers(block, bits))
        fprintf(stream,
                "#define %s(n) (%s" READ_MARK "(%u + (n)) / 128][(%u + (n)) / 32 %% 4] & "
                "(1u << (%u + (n)) %% 32))\n",
                bits->macro, block->instance, first, first, first);
    else
        fprintf(stream, "#define %s (%s" READ_MARK "%u].%c & %uu)\n", bits->macro, block->instance,
                first / 128, LANES[first / 32 % 4], 1U << first % 32);
}

/* Whatever its place in a register, a constant has four lanes and starts at x. */
static void define(FILE *stream, const struct block *block, const struct named_constant *constant)
{
    uint32_t index = constant->first_lane / 4, first = constant->first_lane % 4;
    if (spans_registers(block, constant)) {
        fprintf(stream, "#define %s(n) %s" READ_MARK "%u + (n)]\n", constant->macro,
                block->instance, index);
        return;
    }
    fprintf(stream, "#define %s %s" READ_MARK "%u]%s", constant->macro, block->instance, index,
            first ? "." : "");
    for (uint32_t i = 0; first && i < 4; i++)
        fputc(LANES[first + min_u32(i, constant->lane_count - 1)], stream);
    fputc('\n', stream);
}

static bool lies_in(const dxspv_constant *constant, const dxspv_binding *binding)
{
    return constant->kind == binding->kind &&
           (constant->kind != DXSPV_BINDING_CONSTANT_BUFFER ||
            (constant->space == binding->space &&
             constant->register_index == binding->register_index));
}

/* False if the module's block has none of it. */
static bool place_constant(const struct block *block, const dxspv_constant *constant,
                           struct named_constant *named)
{
    bool is_packed = constant->kind == DXSPV_BINDING_CONSTANT_BUFFER;
    uint32_t width = block->has_bits ? 1 : 4;
    named->first_lane = is_packed ? constant->offset / 4 : constant->register_index * width;
    named->lane_count = is_packed ? constant->size / 4 : constant->register_count * width;
    return named->first_lane < block->lane_count && named->lane_count > 0;
}

static void name_constants(struct source_module *module, const struct resource *resource,
                           struct block *block, struct named_constant *named, FILE *stream)
{
    const dxspv_binding *binding = resource->binding;
    bool holds_constants = binding->kind <= DXSPV_BINDING_D3D9_BOOLEANS ||
                           binding->kind == DXSPV_BINDING_CONSTANT_BUFFER;
    if (!holds_constants || binding->count != 1 ||
        binding->descriptor == DXSPV_DESCRIPTOR_PUSH_CONSTANTS)
        return;
    block->has_bits = binding->kind == DXSPV_BINDING_D3D9_BOOLEANS;
    block->lane_count = block->has_bits ? (binding->size + 15) / 16 * 128 : binding->size / 4;
    block->owners = allocate(block->lane_count + 1, sizeof(*block->owners));
    for (uint32_t i = 0; i < module->reflection->constant_count; i++) {
        const dxspv_constant *constant = module->reflection->constants[i];
        struct named_constant *own = &named[i];
        if (own->macro || !lies_in(constant, binding) || !place_constant(block, constant, own))
            continue;
        own->macro = source_identifier(module, constant->name, "");
        (block->has_bits ? define_bits : define)(stream, block, own);
        uint32_t count = min_u32(own->lane_count, block->lane_count - own->first_lane);
        for (uint32_t lane = 0; lane < count; lane++)
            block->owners[own->first_lane + lane] = own;
    }
}

/* False if the index is not a plain number. */
static bool parse_read(const char *text, struct read *read)
{
    char *end;
    unsigned long index = strtoul(text, &end, 10);
    end += *end == 'u';
    if (!isdigit((unsigned char)*text) || *end++ != ']' || index > UINT16_MAX)
        return false;
    size_t length = *end == '.' ? strspn(end + 1, LANES) : 0;
    *read = (struct read){.count = 4, .end = end};
    if (length >= 1 && length <= 4 && !continues_identifier(end[1 + length]))
        *read = (struct read){.count = (uint32_t)length, true, end + 1 + length};
    for (uint32_t i = 0; i < read->count; i++)
        read->lanes[i] = (uint32_t)index * 4 +
                         (read->has_swizzle ? (uint32_t)(strchr(LANES, end[1 + i]) - LANES) : i);
    return true;
}

/* Takes in the " & 4u" that follows. */
static bool narrow_to_bit(struct read *read)
{
    if (read->count != 1 || strncmp(read->end, " & ", 3) != 0)
        return false;
    char *end;
    unsigned long mask = strtoul(read->end + 3, &end, 10);
    if (*end != 'u' || !mask || mask & (mask - 1))
        return false;
    *read = (struct read){{read->lanes[0] * 32 + lowest_bit(mask)}, 1, false, end + 1};
    return true;
}

/* NULL unless the lanes are one constant's, or padding after one that starts its register. */
static const struct named_constant *owner_of(const struct block *block, const struct read *read)
{
    const struct named_constant *owner = NULL;
    bool has_padding = false;
    for (uint32_t i = 0; i < read->count; i++) {
        const struct named_constant *own =
            read->lanes[i] < block->lane_count ? block->owners[read->lanes[i]] : NULL;
        if (own && owner && own != owner)
            return NULL;
        has_padding |= !own;
        owner = own ? own : owner;
    }
    return owner && has_padding && owner->first_lane % 4 ? NULL : owner;
}

static void print_read(FILE *stream, const struct block *block, const struct read *read,
                       const struct named_constant *owner)
{
    uint32_t width = block->has_bits ? 1 : 4, shift = owner->first_lane % 4;
    fputs(owner->macro, stream);
    if (spans_registers(block, owner)) {
        fprintf(stream, "(%u)", read->lanes[0] / width - owner->first_lane / width);
        shift = 0;
    }
    if (read->has_swizzle)
        fputc('.', stream);
    for (uint32_t i = 0; read->has_swizzle && i < read->count; i++)
        fputc(LANES[read->lanes[i] % 4 - shift], stream);
}

static const struct block *block_named(const struct block *blocks, size_t count, const char *name,
                                       size_t length)
{
    for (size_t i = 0; i < count; i++) {
        if (blocks[i].owners && !strncmp(blocks[i].instance, name, length) &&
            !blocks[i].instance[length])
            return &blocks[i];
    }
    return NULL;
}

static void print_body(FILE *stream, const char *text, const struct block *blocks, size_t count)
{
    for (const char *mark = text; (mark = strstr(mark, READ_MARK)); mark++) {
        const char *name = mark;
        while (name > text && continues_identifier(name[-1]))
            name--;
        const struct block *block = block_named(blocks, count, name, (size_t)(mark - name));
        struct read read;
        if (!block || !parse_read(mark + strlen(READ_MARK), &read) ||
            (block->has_bits && !narrow_to_bit(&read)))
            continue;
        const struct named_constant *owner = owner_of(block, &read);
        if (!owner)
            continue;
        fprintf(stream, "%.*s", (int)(name - text), text);
        print_read(stream, block, &read, owner);
        text = read.end;
    }
    fputs(text, stream);
}

void print_with_constants(struct source_module *module, const char *text, FILE *stream)
{
    size_t count = module->resource_count;
    struct block *blocks = allocate(count + 1, sizeof(*blocks));
    struct named_constant *named = allocate(module->reflection->constant_count + 1, sizeof(*named));
    for (size_t i = 0; i < count; i++)
        blocks[i].instance = spvc_compiler_get_name(module->compiler, module->resources[i].id);
    source_take_identifiers(module, text);
    struct draft draft;
    FILE *definitions = draft_open(&draft);
    for (size_t i = 0; i < count; i++)
        name_constants(module, &module->resources[i], &blocks[i], named, definitions);
    char *macros = draft_close(&draft);

    /* They follow the first paragraph, which has the version. */
    const char *gap = strstr(text, "\n\n"), *body = gap ? gap + 2 : text;
    fprintf(stream, "%.*s%s%s", (int)(body - text), text, macros, *macros ? "\n" : "");
    print_body(stream, body, blocks, count);

    free(macros);
    for (size_t i = 0; i < module->reflection->constant_count; i++)
        free(named[i].macro);
    for (size_t i = 0; i < count; i++)
        free(blocks[i].owners);
    free(named);
    free(blocks);
}
