#include "runtime/store_key.h"

struct writer {
    uint8_t *bytes;
    size_t size;
    bool unreadable;
};

static void put(struct writer *writer, const void *data, size_t size)
{
    if (size == 0)
        return;
    if (!data)
        writer->unreadable = true;
    else if (writer->bytes)
        memcpy(writer->bytes + writer->size, data, size);
    writer->size += size;
}

static void put_text(struct writer *writer, const char *text)
{
    put(writer, text, text ? strlen(text) + 1 : 1);
}

static void put_locations(struct writer *writer, const dxspv_location_rule *rules, uint32_t count)
{
    writer->unreadable |= count && !rules;
    for (uint32_t i = 0; rules && i < count; i++) {
        uint32_t numbers[] = {rules[i].semantic_index, rules[i].location};
        put_text(writer, rules[i].semantic);
        put(writer, numbers, sizeof(numbers));
    }
}

static void put_captures(struct writer *writer, const dxspv_capture *captures, uint32_t count)
{
    writer->unreadable |= count && !captures;
    for (uint32_t i = 0; captures && i < count; i++) {
        const dxspv_capture *capture = &captures[i];
        uint32_t numbers[] = {capture->semantic_index, capture->stream, capture->first_lane,
                              capture->lane_count,     capture->buffer, capture->offset};
        put_text(writer, capture->semantic);
        put(writer, numbers, sizeof(numbers));
    }
}

static void put_map(struct writer *writer, const dxspv_varying_map *map)
{
    bool is_readable = map && map->count <= COUNT_OF(map->locations);
    writer->unreadable |= map && !is_readable;
    put(writer, &is_readable, sizeof(is_readable));
    if (is_readable)
        put(writer, map,
            offsetof(dxspv_varying_map, locations) + map->count * sizeof(*map->locations));
}

size_t store_key(const void *code, size_t size, const dxspv_options *options, uint8_t *key)
{
    if (size > DXSPV_MAX_SHADER_SIZE)
        return 0;

    /* The counts stay, and tell where each list ends. */
    dxspv_options plain = *options;
    plain.size = 0;
    plain.binding_rules = NULL;
    plain.input_rules = plain.output_rules = NULL;
    plain.captures = NULL;
    plain.input_map = plain.output_map = NULL;
    plain.array_rules = NULL;
    plain.pair_rules = NULL;
    plain.value_rules = NULL;
    plain.entry_point = NULL;

    struct writer writer = {.bytes = key};
    put(&writer, &plain, sizeof(plain));
    put(&writer, options->binding_rules, options->binding_rule_count * sizeof(dxspv_binding_rule));
    put_locations(&writer, options->input_rules, options->input_rule_count);
    put_locations(&writer, options->output_rules, options->output_rule_count);
    put_captures(&writer, options->captures, options->capture_count);
    put_map(&writer, options->input_map);
    put_map(&writer, options->output_map);
    put(&writer, options->array_rules, options->array_rule_count * sizeof(dxspv_array_rule));
    put(&writer, options->pair_rules, options->pair_rule_count * sizeof(dxspv_pair_rule));
    put(&writer, options->value_rules, options->value_rule_count * sizeof(dxspv_value_rule));
    put_text(&writer, options->entry_point ? options->entry_point : "main");
    put(&writer, code, size);
    return writer.unreadable ? 0 : writer.size;
}
