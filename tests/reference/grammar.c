#include "reference/grammar.h"

#include "assembly/number.h"
#include "reference/scenario.h"

#include <stdlib.h>

#define MAX_DEPTH 4
#define SMALL_NESTINGS 4
#define LARGE_NESTINGS (COUNTER_COUNT / 2)

struct generator {
    const struct rule *grammar;
    struct buffer text;
    struct random random;
    uint32_t nestings_left, counters_used;
    uint32_t special_rarity; /* 0 for none */
};

struct context {
    uint32_t bits, depth, counter;
};

static uint32_t weight_of(const struct generator *generator, const struct rule *rule,
                          const char *name, size_t length, struct context context)
{
    if (strncmp(rule->name, name, length) != 0 || rule->name[length])
        return 0;
    if ((rule->any && !(context.bits & rule->any)) || (context.bits & rule->all) != rule->all)
        return 0;
    bool has_room = generator->nestings_left && context.depth < MAX_DEPTH;
    return rule->sets & NESTS && !has_room ? 0 : rule->weight;
}

static const struct rule *choose_rule(struct generator *generator, const char *name, size_t length,
                                      struct context context)
{
    const struct rule *chosen = NULL;
    uint32_t total = 0;
    for (const struct rule *rule = generator->grammar; rule->name; rule++) {
        uint32_t weight = weight_of(generator, rule, name, length, context);
        total += weight;
        if (weight && random_below(&generator->random, total) < weight)
            chosen = rule;
    }
    return chosen;
}

static void add_lanes(struct generator *generator, char kind)
{
    struct random *random = &generator->random;
    uint32_t mask = random_one_in(random, 3) ? 15 : 1 + random_below(random, 15);
    uint32_t swizzle = random_below(random, 256);
    if (random_one_in(random, 2))
        swizzle = random_one_in(random, 3) ? swizzle % 4 * 0x55 : SWIZZLE_IDENTITY;
    buffer_add_char(&generator->text, '.');
    for (uint32_t lane = 0; lane < 4; lane++) {
        if (kind == 's' || mask >> lane & 1)
            buffer_add_char(&generator->text,
                            "xyzw"[kind == 's' ? swizzle_lane(swizzle, lane) : lane]);
    }
}

/* Zero and one come often, since they are what an optimiser folds. */
static void add_number(struct generator *generator, char kind)
{
    struct random *random = &generator->random;
    bool special = generator->special_rarity && random_one_in(random, generator->special_rarity);
    if (kind == 'i') {
        buffer_print(&generator->text, "0x%08x", draw_integer(random, random_one_in(random, 3)));
        return;
    }
    uint32_t bits = draw_float(random, special);
    if (random_one_in(random, 5))
        bits = float_to_bits((float)random_below(random, 2));
    size_t start = generator->text.size;
    number_print_float(&generator->text, bits);
    if (!strpbrk(generator->text.data + start, ".en"))
        buffer_add_string(&generator->text, ".0");
}

static uint32_t read_count(const char **text)
{
    char *end;
    uint32_t count = (uint32_t)strtoul(*text, &end, 10);
    *text = end;
    return count;
}

static uint32_t read_scaled_count(const char **text, struct context context)
{
    uint32_t count = read_count(text);
    return context.bits & SMALL ? (count + 1) / 2 : count;
}

/* NOLINTBEGIN(misc-no-recursion): rules nest, to a depth that the grammars bound. */

static void expand(struct generator *generator, const char *text, struct context context);

/* These two return the text that follows what they expand. */

static const char *expand_name(struct generator *generator, const char *name, struct context outer)
{
    size_t length = strcspn(name, "*>");
    const char *end = name + length;
    uint32_t count = 1;
    if (*end == '*') {
        end++;
        count += random_below(&generator->random, read_scaled_count(&end, outer));
    }
    for (uint32_t i = 0; i < count; i++) {
        const struct rule *rule = choose_rule(generator, name, length, outer);
        if (!rule)
            continue;
        struct context context = outer;
        context.bits = (outer.bits | rule->sets) & ~rule->clears;
        if (rule->sets & NESTS) {
            context.depth++;
            generator->nestings_left--;
        }
        if (rule->sets & COUNTS)
            context.counter = FIRST_COUNTER + generator->counters_used++;
        expand(generator, rule->text, context);
    }
    return end + 1;
}

static const char *expand_choice(struct generator *generator, const char *text,
                                 struct context context)
{
    const char *chosen = text;
    uint32_t count = 1;
    for (; *text != '}'; text++) {
        if (*text == '|' && random_one_in(&generator->random, ++count))
            chosen = text + 1;
    }
    expand(generator, chosen, context);
    return text + 1;
}

static void expand(struct generator *generator, const char *text, struct context context)
{
    struct buffer *out = &generator->text;
    while (*text && *text != '|' && *text != '}') {
        char c = *text++;
        if (c == '<')
            text = expand_name(generator, text, context);
        else if (c == '{')
            text = expand_choice(generator, text, context);
        else if (c == '#')
            buffer_print(out, "%u", random_below(&generator->random, read_count(&text)));
        else if (c == '%')
            buffer_print(out, "%u",
                         random_below(&generator->random, read_scaled_count(&text, context)));
        else if (c == '@')
            buffer_print(out, "%u", context.counter);
        else if (c == '$' && (*text == 'm' || *text == 's'))
            add_lanes(generator, *text++);
        else if (c == '$')
            add_number(generator, *text++);
        else if (c == '\\')
            buffer_add_char(out, *text++);
        else
            buffer_add_char(out, c);
    }
}

/* NOLINTEND(misc-no-recursion) */

char *generate_program(struct task *task, const struct rule *grammar, uint64_t seed, bool small)
{
    struct generator generator = {grammar, {task}, {seed}};
    generator.random.state = random_u64(&generator.random);
    generator.nestings_left =
        random_below(&generator.random, small ? SMALL_NESTINGS : LARGE_NESTINGS);
    generator.special_rarity = 5 * random_below(&generator.random, 3);
    expand(&generator, "<program>", (struct context){small ? SMALL : LARGE});
    return generator.text.data;
}
