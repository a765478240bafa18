/* The directives that compare what ran with what should be. */
#include "play.h"

/* Enough to show a pattern. */
#define MAX_MISMATCHES 8

void do_tolerance(struct play *play, const struct directive *directive)
{
    static const struct named kinds[] = {
        {"ulp", TOLERANCE_ULP},
        {"absolute", TOLERANCE_ABSOLUTE},
        {"relative", TOLERANCE_RELATIVE},
        {NULL},
    };
    struct arguments arguments = arguments_of(play, directive->rest.text);
    play->tolerance.amount = parse_number(play, take_word(&arguments));
    play->tolerance.kind = take_named(&arguments, kinds);
    end_arguments(&arguments);
}

/* False if there is no device, and so nothing to compare. */
static bool get_result(struct play *play)
{
    run_shaders(play);
    if (play->error && play->player->is_lesser &&
        strstr(play->error, "the device") == play->error) {
        play_excuse(play, play->player->backend, play->error);
        return false;
    }
    if (play->error)
        play_fail(play, "%s", play->error);
    if (play->mismatches >= MAX_MISMATCHES)
        play_stop(play);
    play->checks += !play->player->device;
    return play->player->device != NULL;
}

/* What was expected and what came, side by side. */
struct comparison {
    struct buffer expected, got;
    bool equal;
};

static struct comparison compare(struct play *play, struct words values, const uint32_t *lanes,
                                 size_t lane_count)
{
    struct comparison comparison = {{&play->task}, {&play->task}, true};
    if (!values.list.count)
        play_fail(play, "a value is missing");
    size_t used = 0;
    for (uint32_t i = 0; i < values.list.count; i++) {
        const char *value = values.list.items[i];
        if (used + value_width(value) > lane_count)
            play_fail(play, "there are more values than the %zu that came", lane_count);
        comparison.equal &= value_matches(play, value, &lanes[used]);
        buffer_print(&comparison.expected, " %s", value);
        buffer_add_char(&comparison.got, ' ');
        print_like(&comparison.got, value, &lanes[used]);
        used += value_width(value);
    }
    return comparison;
}

static void report(struct play *play, const char *subject, struct comparison comparison)
{
    if (!comparison.equal)
        play_complain(play, "%s: expected%s, got%s", subject, comparison.expected.data,
                      comparison.got.data);
}

/* Registers */

static uint32_t parse_mask(struct play *play, const char *suffix)
{
    static const char letters[] = "xyzw";
    uint32_t mask = 0;
    for (const char *letter = suffix; *letter; letter++) {
        const char *found = strchr(letters, *letter);
        if (!found || mask >> (found - letters))
            play_fail(play, "'%s' is no mask", suffix);
        mask |= 1U << (found - letters);
    }
    return mask;
}

static struct comparison compare_register(struct play *play, struct reference reference,
                                          const char *text, const uint32_t bits[4],
                                          uint32_t written)
{
    struct words values = split_values(play, text);
    bool fills = values.list.count == 1 && value_width(values.list.items[0]) == 1;
    uint32_t mask = *reference.suffix ? parse_mask(play, reference.suffix) : fills ? written : 15;
    uint32_t lanes[4];
    uint32_t count = 0;
    for (uint32_t lane = 0; lane < 4; lane++) {
        if (mask >> lane & 1)
            lanes[count++] = bits[lane];
    }
    for (const char *only = fills ? values.list.items[0] : NULL; only && values.list.count < count;)
        *LIST_ADD(&play->task, values.list) = only;
    return compare(play, values, lanes, count);
}

static const struct harness_output *find_output(struct play *play, struct reference reference)
{
    const struct harness_output *output =
        harness_find_output(&play->result, &reference.name, reference.stream);
    char name[HARNESS_TEXT_SIZE];
    if (!output)
        play_fail(play, "the shader has no output %s",
                  harness_print_register(&reference.name, name));
    return output;
}

static uint32_t samples_in_pixel(const struct play *play)
{
    return max_u32(play->job.samples, 1);
}

static uint32_t samples_in_target(const struct play *play)
{
    const struct harness_job *job = &play->job;
    return max_u32(job->width, 1) * max_u32(job->height, 1) * max_u32(job->layers, 1) *
           samples_in_pixel(play);
}

static const char *describe_place(struct play *play, const char *name, uint32_t place)
{
    struct buffer text = {&play->task};
    uint32_t width = max_u32(play->job.width, 1);
    uint32_t pixel = place / samples_in_pixel(play);
    if (!play->result.discarded)
        buffer_print(&text, "%s at %u", name, place);
    else
        buffer_print(&text, "%s at %u,%u", name, pixel % width, pixel / width);
    if (play->result.discarded && samples_in_pixel(play) > 1)
        buffer_print(&text, ",%u", place % samples_in_pixel(play));
    return text.data;
}

/* A place is a vertex or a sample. */
struct places {
    uint32_t first, count;
};

static struct places select_places(struct play *play, const char *at, uint32_t count)
{
    struct places places = {0, count};
    if (*at) {
        struct arguments arguments = arguments_of(play, at);
        uint32_t numbers[3] = {0, 0, DXSPV_NONE};
        take_numbers(&arguments, ",", numbers, play->result.discarded ? 3 : 1);
        end_arguments(&arguments);
        places = (struct places){numbers[0], 1};
        if (play->result.discarded) {
            uint32_t pixel = numbers[1] * max_u32(play->job.width, 1) + numbers[0];
            bool one_sample = numbers[2] != DXSPV_NONE;
            places.first = pixel * samples_in_pixel(play) + (one_sample ? numbers[2] : 0);
            places.count = one_sample ? 1 : samples_in_pixel(play);
        }
    }
    if (places.count == 0 || places.first >= count || places.count > count - places.first)
        play_fail(play, "the result has only %u vertices or samples", count);
    return places;
}

static void check_discarded(struct play *play, uint32_t place)
{
    play->checks++;
    play->player->checked_values++;
    if (!play->result.discarded)
        play_fail(play, "only pixels are discarded");
    if (!play->result.discarded[place])
        play_complain(play, "%s: expected discarded, got a colour",
                      describe_place(play, "the pixel", place));
}

static void expect_discarded(struct play *play, const char *at)
{
    struct places places = select_places(play, at, samples_in_target(play));
    for (uint32_t i = 0; i < places.count; i++)
        check_discarded(play, places.first + i);
}

static void check_place(struct play *play, const char *name, const struct harness_output *output,
                        uint32_t place, const char *text)
{
    const char *subject = describe_place(play, name, place);
    if (same_text(text, "discarded")) {
        check_discarded(play, place);
    } else if (play->result.discarded && play->result.discarded[place]) {
        if (!same_text(text, "_"))
            play_complain(play, "%s: expected %s, got discarded", subject, text);
    } else {
        report(play, subject,
               compare_register(play, parse_reference(play, name), text, output->bits[place],
                                output->mask));
    }
}

struct cells {
    LIST(struct line) list;
};

static struct cells cells_of(struct play *play, const struct directive *directive)
{
    struct cells cells = {0};
    for (uint32_t i = 0; i < directive->body.count; i++) {
        struct line line = directive->body.items[i];
        struct words row = split_cells(&play->task, line.text, "|");
        for (uint32_t j = 0; j < row.list.count; j++)
            *LIST_ADD(&play->task, cells.list) = (struct line){row.list.items[j], line.number};
    }
    return cells;
}

static void expect_each(struct play *play, const char *name, const struct harness_output *output,
                        struct cells cells)
{
    if (cells.list.count != output->count)
        play_fail(play, "%s: expected %u vertices or samples, got %u", name, cells.list.count,
                  output->count);
    for (uint32_t place = 0; place < output->count; place++) {
        play->line = cells.list.items[place].number;
        check_place(play, name, output, place, cells.list.items[place].text);
    }
}

/* Each vertex must match some cell, and each cell some vertex. */
static void expect_set(struct play *play, const char *name, const struct harness_output *output,
                       struct cells cells)
{
    struct reference reference = parse_reference(play, name);
    bool *seen = task_allocate_zeroed(&play->task, cells.list.count, sizeof(*seen));
    for (uint32_t place = 0; place < output->count; place++) {
        const char *got = "";
        bool expected = false;
        for (uint32_t i = 0; i < cells.list.count; i++) {
            struct comparison comparison = compare_register(
                play, reference, cells.list.items[i].text, output->bits[place], output->mask);
            seen[i] |= comparison.equal;
            expected |= comparison.equal;
            got = comparison.got.data;
        }
        if (!expected)
            play_complain(play, "%s: got%s, which is not listed", describe_place(play, name, place),
                          got);
    }
    for (uint32_t i = 0; i < cells.list.count; i++) {
        if (!seen[i])
            play_complain(play, "%s: no vertex is %s", name, cells.list.items[i].text);
    }
}

/* Memory */

static bool is_memory(const struct harness_register *name)
{
    return in_file(name, "u") || in_file(name, "so");
}

static struct harness_contents find_memory(struct play *play, const struct harness_register *name)
{
    const struct harness_result *result = &play->result;
    if (in_file(name, "so") && name->index < HARNESS_STREAM_COUNT) {
        struct harness_bytes bytes = result->stream_output[name->index];
        return (struct harness_contents){.data = bytes.data, .size = bytes.size};
    }
    for (uint32_t i = 0; in_file(name, "u") && i < result->uav_count; i++) {
        if (result->uavs[i].index == name->index && result->uavs[i].space == name->space)
            return result->uavs[i];
    }
    play_fail(play, "the case has no %s%u", name->file, name->index);
}

static void expect_memory(struct play *play, const char *name, const char *at, struct words values)
{
    struct reference reference = parse_reference(play, name);
    struct harness_contents memory = find_memory(play, &reference.name);
    const uint32_t *words = memory.data;
    size_t count = memory.size / sizeof(*words);
    uint32_t size = (uint32_t)memory.size;
    if (same_text(reference.suffix, "counter") || same_text(reference.suffix, "size")) {
        words = same_text(reference.suffix, "size") ? &size : &memory.counter;
        count = 1;
    } else if (*reference.suffix) {
        play_fail(play, "memory has no '%s'", reference.suffix);
    }
    struct arguments arguments = arguments_of(play, *at ? at : "0");
    uint32_t first = take_number(&arguments);
    end_arguments(&arguments);
    if (first >= count)
        play_fail(play, "%s has only %zu words", name, count);
    report(play, name, compare(play, values, words + first, count - first));
}

static void expect_vertex_count(struct play *play, uint32_t stream, const char *text)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < play->result.output_count; i++) {
        if (play->result.outputs[i].stream == stream)
            count = play->result.outputs[i].count;
    }
    report(play, "vertices", compare(play, split_values(play, text), &count, 1));
}

/* Directives */

static void expect_values(struct play *play, const char *name, const char *at, const char *text)
{
    struct reference written = parse_reference(play, name);
    struct reference reference = resolve_output(play, written);
    if (in_file(&written.name, "vertices")) {
        expect_vertex_count(play, written.stream, text);
    } else if (is_memory(&written.name)) {
        expect_memory(play, name, at, split_values(play, text));
    } else if (is_memory(&reference.name)) {
        const uint32_t *bits = find_memory(play, &reference.name).data;
        report(play, name, compare_register(play, reference, text, bits, 15));
    } else {
        const struct harness_output *output = find_output(play, reference);
        struct places places = select_places(play, at, output->count);
        for (uint32_t i = 0; i < places.count; i++)
            check_place(play, name, output, places.first + i, text);
    }
}

static void expect_body(struct play *play, const char *subject, const char *at,
                        const struct directive *directive)
{
    const char *name;
    const char *rest;
    bool any_order = split_once(&play->task, subject, " in any order", &name, &rest);
    struct reference reference = parse_reference(play, name);
    if (is_memory(&reference.name)) {
        expect_memory(play, name, at, values_with_body(play, "", directive));
        return;
    }
    if (*at || *rest)
        play_fail(play, "a body lists every vertex or sample");
    const struct harness_output *output = find_output(play, resolve_output(play, reference));
    (any_order ? expect_set : expect_each)(play, name, output, cells_of(play, directive));
}

static void expect_error(struct play *play, const char *text)
{
    uint32_t line = play->line;
    /* What a refused shader holds was never run. */
    play->checks++;
    if (!play->player->device)
        return;
    run_shaders(play);
    play->line = line;
    play->player->checked_values++;
    if (!*text || !play->error || !strstr(play->error, text))
        play_complain(play, "expected an error with '%s', got %s", text,
                      play->error ? play->error : "none");
}

void do_expect(struct play *play, const struct directive *directive)
{
    const char *subject;
    const char *values;
    const char *at;
    split_once(&play->task, directive->rest.text, " ", &subject, &values);
    if (same_text(subject, "error")) {
        expect_error(play, values);
        return;
    }
    bool has_values = split_once(&play->task, directive->rest.text, "=", &subject, &values);
    split_once(&play->task, subject, " at ", &subject, &at);
    bool discarded = same_text(subject, "discarded");
    if (discarded + has_values + (directive->body.count > 0) != 1)
        play_fail(play, "the values go after '=' or in a body");
    if (!get_result(play))
        return;
    if (discarded)
        expect_discarded(play, at);
    else if (has_values)
        expect_values(play, subject, at, values);
    else
        expect_body(play, subject, at, directive);
}

static void play_row(struct play *play, struct words inputs, struct words outputs, const char *row)
{
    const char *left;
    const char *right;
    split_once(&play->task, row, "->", &left, &right);
    struct words given = split_cells(&play->task, left, "|");
    struct words expected = split_cells(&play->task, right, "|");
    bool discarded = same_text(right, "discarded");
    if (given.list.count != inputs.list.count ||
        (!discarded && expected.list.count != outputs.list.count))
        play_fail(play, "the row needs %u and %u cells", inputs.list.count, outputs.list.count);

    for (uint32_t i = 0; i < inputs.list.count; i++)
        set_register(play, inputs.list.items[i], given.list.items[i]);
    if (!get_result(play))
        return;
    if (discarded)
        expect_discarded(play, "");
    for (uint32_t i = 0; !discarded && i < outputs.list.count; i++)
        expect_values(play, outputs.list.items[i], "", expected.list.items[i]);
}

void do_table(struct play *play, const struct directive *directive)
{
    const char *left;
    const char *right;
    split_once(&play->task, directive->rest.text, "->", &left, &right);
    if (!*right || !directive->body.count)
        play_fail(play, "a table needs outputs and rows");
    struct words inputs = split_words(&play->task, left);
    struct words outputs = split_words(&play->task, right);
    for (uint32_t i = 0; i < directive->body.count; i++) {
        play->line = directive->body.items[i].number;
        play_row(play, inputs, outputs, directive->body.items[i].text);
    }
}
