#include "formats/search.h"

#include "bytecode/format.h"
#include "bytecode/sm1/sm1.h"
#include "bytecode/sm4/container.h"
#include "bytecode/sm4/sm4.h"

#include <dxspv/dxspv.h>

/* Zeros are nops, and files are full of zeros. */
#define MAX_NOPS_IN_A_ROW 64

/* Candidates can overlap, so a file could make each of them long. The work that they may waste is
 * therefore tied to the bytes passed. */
#define WASTE_AT_START (4 * (uint64_t)DXSPV_MAX_SHADER_SIZE)
#define WASTE_PER_BYTE 8

struct candidate {
    const uint8_t *bytes;
    size_t available;
    size_t allowance; /* how many bytes it may look at */
    size_t size;      /* how many it has; more than are available if it runs off the end */
    size_t cost;
    const char *profile; /* once it is known to be a shader */
};

static bool starts_candidate(const uint8_t *bytes)
{
    /* No branches, so that the compiler can test many offsets at once. */
    return ((bytes[3] == 0xff) & (bytes[2] >= 0xfe) & ((uint8_t)(bytes[1] - 1) < 3)) |
           ((bytes[0] == 'D') & (bytes[1] == 'X') & (bytes[2] == 'B'));
}

/* The first offset from `offset` on that starts a candidate, or `end`. */
static size_t next_candidate(const uint8_t *bytes, size_t offset, size_t end)
{
    enum {
        BLOCK = 64
    };
    for (; end - offset >= BLOCK; offset += BLOCK) {
        uint8_t any = 0;
        for (size_t i = 0; i < BLOCK; i++)
            any |= (uint8_t)starts_candidate(bytes + offset + i);
        if (any)
            break;
    }
    while (offset < end && !starts_candidate(bytes + offset))
        offset++;
    return offset;
}

/* Steps from instruction to instruction. False if they cannot be a shader. */
static bool measure_sm1(struct candidate *candidate)
{
    const struct sm1_profile *profile = sm1_find_profile(load_u32(candidate->bytes));
    uint32_t nops = 0;
    bool does_something = false;
    candidate->size = 8;
    while (profile && candidate->size <= candidate->available &&
           candidate->cost <= candidate->allowance) {
        uint32_t token = load_u32(candidate->bytes + candidate->size - 4);
        if (token == SM1_END_TOKEN)
            return does_something;
        if ((token & 0xffff) != SM1_COMMENT) {
            const struct sm1_form *form = sm1_form_in(token & 0xffff, profile->group);
            nops = form && form->opcode == SM1_NOP ? nops + 1 : 0;
            if (!form || token & SM1_OPERAND || nops > MAX_NOPS_IN_A_ROW)
                return false;
            does_something |= form->kind != KIND_SETUP && sm1_is_destination(form->shape[0]);
        }
        candidate->size += 4 + (size_t)sm1_length(profile, token) * 4;
        candidate->cost += 4;
    }
    return profile;
}

/* Whether one of the chunks that lie within `size` has the tag. */
static bool has_chunk(const uint8_t *bytes, size_t size, const char *tag)
{
    if (size < CONTAINER_HEADER_SIZE)
        return false;
    size_t count = load_u32(bytes + CONTAINER_CHUNK_COUNT);
    for (size_t i = 0; i < count && i < (size - CONTAINER_HEADER_SIZE) / 4; i++) {
        uint32_t offset = load_u32(bytes + CONTAINER_HEADER_SIZE + i * 4);
        if (offset <= size - 4 && !memcmp(bytes + offset, tag, 4))
            return true;
    }
    return false;
}

static bool measure_container(struct candidate *candidate)
{
    const uint8_t *bytes = candidate->bytes;
    candidate->size = CONTAINER_HEADER_SIZE;
    if (candidate->available < CONTAINER_HEADER_SIZE)
        return true;
    candidate->size = load_u32(bytes + CONTAINER_SIZE);
    uint32_t chunk_count = load_u32(bytes + CONTAINER_CHUNK_COUNT);
    return bytes[3] == 'C' && chunk_count &&
           CONTAINER_HEADER_SIZE + (uint64_t)chunk_count * 4 < candidate->size;
}

static void decode(struct task *task, void *argument)
{
    struct candidate *candidate = argument;
    struct program program;
    program_decode(task, candidate->bytes, candidate->size, &program);
    candidate->profile = program.profile;
}

static bool is_intact_container(const uint8_t *bytes, size_t size)
{
    return (has_chunk(bytes, size, "SHDR") || has_chunk(bytes, size, "SHEX") ||
            has_chunk(bytes, size, "DXIL")) &&
           sm4_checksum_matches(bytes, size);
}

/* False if it takes more bytes to tell. */
static bool examine(struct search *search, struct candidate *candidate)
{
    bool is_container = candidate->bytes[0] == 'D';
    if (!(is_container ? measure_container(candidate) : measure_sm1(candidate)) ||
        candidate->size > DXSPV_MAX_SHADER_SIZE)
        return true;
    if (candidate->size > candidate->available)
        return false;
    if (candidate->size > candidate->allowance) {
        search->summary.incomplete = true;
        return true;
    }

    candidate->cost = candidate->size;
    if (task_run(&search->shared->task, decode, candidate) == DXSPV_ERROR_OUT_OF_MEMORY)
        search->summary.status = EXTRACT_OUT_OF_MEMORY;
    else if (!candidate->profile && is_container &&
             is_intact_container(candidate->bytes, candidate->size))
        candidate->profile = "dxbc";
    arena_reset(&search->shared->task.arena);
    return true;
}

static size_t allowance(const struct search *search, size_t offset)
{
    uint64_t total = WASTE_AT_START + (search->shared->progress + offset) * WASTE_PER_BYTE;
    uint64_t left = total > search->shared->waste ? total - search->shared->waste : 0;
    return left < DXSPV_MAX_SHADER_SIZE ? (size_t)left : DXSPV_MAX_SHADER_SIZE;
}

static void report(struct search *search, const struct search_area *area,
                   const struct candidate *candidate)
{
    uint64_t within = area->is_array ? 0 : (uint64_t)(candidate->bytes - area->bytes);
    struct extracted_shader shader = {area->offset + within, candidate->bytes, candidate->size,
                                      candidate->profile, area->name};
    search->summary.shader_count++;
    if (!search->found(search->user, &shader))
        search->summary.status = EXTRACT_STOPPED;
}

size_t search_bytes(struct search *search, const struct search_area *area)
{
    size_t offset = 0, end = area->size > 3 ? area->size - 3 : 0;
    while (offset < end && search->summary.status == EXTRACT_DONE) {
        offset = next_candidate(area->bytes, offset, end);
        if (offset == end)
            break;
        struct candidate candidate = {area->bytes + offset, area->size - offset,
                                      allowance(search, offset)};
        if (!examine(search, &candidate) && !area->is_last)
            break;
        if (candidate.profile) {
            /* What lies inside it, such as a level 9 shader, is part of it. */
            report(search, area, &candidate);
            offset += candidate.size;
        } else {
            search->shared->waste += candidate.cost;
            offset++;
        }
    }
    search->shared->progress += offset;
    return offset;
}

bool extract_is_bare_shader(const void *head, size_t head_size)
{
    const uint8_t *bytes = head;
    enum file_format format = detect_file_format(bytes, head_size);
    if (format == FILE_FORMAT_DXBC)
        return !has_chunk(bytes, head_size, "FX10");
    return format == FILE_FORMAT_SM1 && starts_candidate(bytes);
}
