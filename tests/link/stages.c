#include "stages.h"

#include <ctype.h>

#define SCALE 512.0F /* which keeps colours from being clamped */
#define FACTOR_REGISTERS 4
#define print(...) buffer_print(&writer->text, __VA_ARGS__)

const float corner_positions[3][4] = {{-0.25F, 0.25F, 0, 1}, {1.5F, 0.5F, 0, 2}, {-1, -3, 0, 4}};
const float corner_offsets[3][4] = {{0}, {0.5F / SCALE}, {0.75F / SCALE}};

static const char *letters(uint32_t mask)
{
    static const char *const all[] = {"",  "x",  "y",  "xy",  "z",  "xz",  "yz",  "xyz",
                                      "w", "xw", "yw", "xyw", "zw", "xzw", "yzw", "xyzw"};
    return all[mask];
}

static void print_signature(struct writer *writer, const char *title, const struct side *side)
{
    print("// %s signature:\n// SV_Position 0 xyzw %u POS float xyzw\n", title, side->position);
    for (uint32_t i = 0; i < side->count; i++) {
        const struct element *element = &side->elements[i];
        print("// %s %u %s %u NONE %s %s\n", sm1_usage_name(element->usage), element->index,
              letters(element->mask), element->number, element->is_integer ? "uint" : "float",
              letters(element->mask));
    }
}

/* `before` and `after` stand around each register's number. */
static void print_declarations(struct writer *writer, const char *before, const char *after,
                               const struct side *side)
{
    for (uint32_t i = 0; i < side->count; i++)
        print("%s%u%s.%s\n", before, side->elements[i].number, after,
              letters(side->elements[i].mask));
}

static void print_d3d9_declaration(struct writer *writer, const struct element *element,
                                   const char *file)
{
    print("dcl_");
    for (const char *letter = sm1_usage_name(element->usage); *letter; letter++)
        print("%c", tolower(*letter));
    print("%u%s %s%u.%s\n", element->index,
          element->interpolation == SM4_INTERPOLATION_CENTROID ? "_centroid" : "", file,
          element->number, letters(element->mask));
}

static void print_floats(struct writer *writer, const float lanes[4])
{
    print("%.9g, %.9g, %.9g, %.9g", (double)lanes[0], (double)lanes[1], (double)lanes[2],
          (double)lanes[3]);
}

static void print_vertex_declarations(struct writer *writer)
{
    const struct side *side = &writer->outputs;
    print("vs_%u_0\n", side->model);
    if (side->model == 4) {
        print_signature(writer, "Output", side);
        print("dcl_input v0\ndcl_input v1.x\ndcl_output_siv o%u, position\n", side->position);
        print_declarations(writer, "dcl_output o", "", side);
        return;
    }
    print("dcl_position v0\ndcl_texcoord v1\n");
    for (uint32_t i = 0; side->model == 3 && i < side->count; i++)
        print_d3d9_declaration(writer, &side->elements[i], "o");
    if (side->model == 3)
        print("dcl_position o%u\n", side->position);
}

void write_vertex_shader(struct writer *writer, uint32_t model)
{
    struct side *side = &writer->outputs;
    choose_outputs(&writer->random, model, model == 2 ? 10 : model == 3 ? 12 : 16, side);
    print_vertex_declarations(writer);
    for (uint32_t i = 0; model < 4 && i < side->count; i++) {
        float first = (float)side->elements[i].number * 4 + 1;
        print("def c%u, ", i);
        print_floats(writer, (float[]){first / SCALE, (first + 1) / SCALE, (first + 2) / SCALE,
                                       (first + 3) / SCALE});
        print("\n");
    }
    if (model == 2)
        print("mov oPos, v0\n");
    else
        print("mov o%u, v0\n", side->position);

    for (uint32_t i = 0; i < side->count * 4; i++) {
        const struct element *element = &side->elements[i / 4];
        uint32_t lane = i % 4;
        if (!(element->mask >> lane & 1))
            continue;
        float own = (float)(element->number * 4 + 1 + lane) / SCALE;
        side->values[element->number][lane] = (struct value){
            {own + corner_offsets[0][0], own + corner_offsets[1][0], own + corner_offsets[2][0]},
            true};
        if (model == 4)
            print("add o%u.%s, v1.x, l(%.9g)\n", element->number, letters(1U << lane), (double)own);
        else if (model == 3)
            print("add o%u.%s, v1.x, c%u\n", element->number, letters(1U << lane), i / 4);
        else
            print("add o%c%u.%s, v1.x, c%u\n", element->number < COLOR_REGISTERS ? 'D' : 'T',
                  element->index, letters(1U << lane), i / 4);
    }
    print(model == 4 ? "ret\n" : "");
}

/* A side whose lanes can be moved to outputs, and how its registers are spelt. */
struct source {
    const struct side *side;
    const char *before, *after;
    int corner; /* the only one that it gives, or -1 for each corner its own */
};

/* Moves a random lane of either source to each lane of the outputs. */
static void shuffle(struct writer *writer, struct side *outputs, struct source first,
                    struct source second)
{
    for (uint32_t i = 0; i < outputs->count * 4; i++) {
        const struct element *output = &outputs->elements[i / 4];
        const struct source *source = random_one_in(&writer->random, 3) ? &second : &first;
        if (!(output->mask >> i % 4 & 1))
            continue;
        print("mov o%u.%s, ", output->number, letters(1U << i % 4));
        if (!source->side->count) {
            print("l(0)\n");
            continue;
        }
        const struct element *input =
            &source->side->elements[random_below(&writer->random, source->side->count)];
        uint32_t lane = random_below(&writer->random, 4);
        lane = input->mask >> lane & 1 ? lane : first_lane(input->mask);
        print("%s%u%s.%s\n", source->before, input->number, source->after, letters(1U << lane));

        struct value value = source->side->values[input->number][lane];
        for (int corner = 0; source->corner >= 0 && corner < 3; corner++)
            value.corners[corner] = value.corners[source->corner];
        outputs->values[output->number][i % 4] = value;
    }
}

/* Takes the last stage's outputs as inputs, and chooses new ones. */
static void start_middle_stage(struct writer *writer, const char *profile, uint32_t registers,
                               struct side *inputs)
{
    choose_inputs(&writer->random, 4, &writer->outputs, inputs);
    choose_outputs(&writer->random, 4, registers, &writer->outputs);
    print("%s\n", profile);
    print_signature(writer, "Input", inputs);
    print_signature(writer, "Output", &writer->outputs);
}

static void write_patch_phases(struct writer *writer, const struct side *inputs)
{
    struct side *patch = &writer->patch;
    print("hs_fork_phase\n"
          "dcl_output_siv o0.x, finalTriUeq0EdgeTessFactor\n"
          "dcl_output_siv o1.x, finalTriVeq0EdgeTessFactor\n"
          "dcl_output_siv o2.x, finalTriWeq0EdgeTessFactor\n"
          "dcl_output_siv o3.x, finalTriInsideTessFactor\n"
          "mov o0.x, l(1.0)\nmov o1.x, l(1.0)\nmov o2.x, l(1.0)\nmov o3.x, l(1.0)\nret\n"
          "hs_fork_phase\n");
    choose_outputs(&writer->random, 4, 6, patch);
    for (uint32_t i = 0; i < patch->count; i++)
        patch->elements[i].number += FACTOR_REGISTERS;
    print_declarations(writer, "dcl_input vicp[3][", "]", inputs);
    bool reads_back = random_one_in(&writer->random, 2);
    if (reads_back)
        print_declarations(writer, "dcl_input vocp[3][", "]", &writer->outputs);
    print_declarations(writer, "dcl_output o", "", patch);
    struct source given = {inputs, "vicp[1][", "]", 1};
    shuffle(writer, patch, given,
            reads_back ? (struct source){&writer->outputs, "vocp[2][", "]", 2} : given);
    print("ret\n");
}

void write_hull_shader(struct writer *writer)
{
    struct side inputs, *outputs = &writer->outputs;
    start_middle_stage(writer, "hs_5_0", 16, &inputs);
    print("hs_decls\ndcl_input_control_point_count 3\ndcl_output_control_point_count 3\n"
          "dcl_tessellator_domain domain_tri\ndcl_tessellator_partitioning partitioning_integer\n"
          "dcl_tessellator_output_primitive output_triangle_cw\n"
          "hs_control_point_phase\ndcl_input vOutputControlPointID\n"
          "dcl_input v[3][%u]\ndcl_output o%u\n",
          inputs.position, outputs->position);
    print_declarations(writer, "dcl_input v[3][", "]", &inputs);
    print_declarations(writer, "dcl_output o", "", outputs);
    print("dcl_temps 1\nmov r0.x, vOutputControlPointID\nmov o%u, v[r0.x + 0][%u]\n",
          outputs->position, inputs.position);
    struct source own = {&inputs, "v[r0.x + 0][", "]", -1};
    shuffle(writer, outputs, own, own);
    print("ret\n");
    write_patch_phases(writer, &inputs);
}

/* The tessellator may start at any corner, so all three get the same values. */
void write_domain_shader(struct writer *writer)
{
    struct side inputs, patch, *outputs = &writer->outputs;
    start_middle_stage(writer, "ds_5_0", 16, &inputs);
    choose_inputs(&writer->random, 4, &writer->patch, &patch);
    print("dcl_input_control_point_count 3\ndcl_tessellator_domain domain_tri\n"
          "dcl_input vDomain.xyz\ndcl_input vicp[3][%u]\ndcl_output_siv o%u, position\n",
          inputs.position, outputs->position);
    print_declarations(writer, "dcl_input vicp[3][", "]", &inputs);
    print_declarations(writer, "dcl_input vpc", "", &patch);
    print_declarations(writer, "dcl_output o", "", outputs);
    print("dcl_temps 1\nmul r0, vDomain.xxxx, vicp[0][%u]\nmad r0, vDomain.yyyy, vicp[1][%u], r0\n"
          "mad o%u, vDomain.zzzz, vicp[2][%u], r0\n",
          inputs.position, inputs.position, outputs->position, inputs.position);
    shuffle(writer, outputs, (struct source){&inputs, "vicp[1][", "]", 1},
            (struct source){&patch, "vpc", "", 0});
    print("ret\n");
}

void write_geometry_shader(struct writer *writer)
{
    struct side inputs, *outputs = &writer->outputs;
    start_middle_stage(writer, "gs_4_0", random_one_in(&writer->random, 2) ? 16 : 30, &inputs);
    print("dcl_input_siv v[3][%u], position\n", inputs.position);
    print_declarations(writer, "dcl_input v[3][", "]", &inputs);
    print("dcl_temps 1\ndcl_inputprimitive triangle\ndcl_outputtopology trianglestrip\n"
          "dcl_output_siv o%u, position\n",
          outputs->position);
    print_declarations(writer, "dcl_output o", "", outputs);
    print("dcl_maxout 3\nmov r0.x, l(0)\nloop\nmov o%u, v[r0.x + 0][%u]\n", outputs->position,
          inputs.position);
    shuffle(writer, outputs, (struct source){&inputs, "v[r0.x + 0][", "]", -1},
            (struct source){&inputs, "v[2][", "]", 2});
    print("emit\niadd r0.x, r0.x, l(1)\nult r0.y, r0.x, l(3)\nbreakc_z r0.y\nendloop\nret\n");
}

/* At the pixel's centre, where the corners' shares are 1/2, 1/4 and 1/4. */
static float interpolate(const struct value *value, enum sm4_interpolation mode)
{
    static const float shares[] = {0.5F, 0.25F, 0.25F};
    if (mode == SM4_INTERPOLATION_CONSTANT)
        return value->corners[0];
    bool has_perspective = mode == SM4_INTERPOLATION_LINEAR || mode == SM4_INTERPOLATION_CENTROID ||
                           mode == SM4_INTERPOLATION_SAMPLE;
    float sum = 0, total = 0;
    for (int i = 0; i < 3; i++) {
        float weight = shares[i] / (has_perspective ? corner_positions[i][3] : 1);
        sum += weight * value->corners[i];
        total += weight;
    }
    return sum / total;
}

struct check {
    uint32_t mask;
    float expected[4];
};

/* Some lanes that are declared go unread. */
static void choose_checks(struct writer *writer, const struct side *inputs, struct check *checks)
{
    for (uint32_t i = 0; i < inputs->count * 4; i++) {
        const struct element *input = &inputs->elements[i / 4];
        if (!(input->mask >> i % 4 & 1) || random_one_in(&writer->random, 12))
            continue;
        const struct value *value = &inputs->values[input->number][i % 4];
        bool is_flat = writer->shades_flat && inputs->model < 4 &&
                       input->usage == SM1_USAGE_COLOR && input->index < 2;
        checks[input->number].mask |= 1U << i % 4;
        checks[input->number].expected[i % 4] =
            interpolate(value, is_flat ? SM4_INTERPOLATION_CONSTANT : input->interpolation);
        writer->checked_registers |= 1U << input->number;
        writer->written_lanes += value->is_written;
    }
}

static void print_d3d9_pixel_shader(struct writer *writer, const struct side *inputs,
                                    const struct check *checks, bool indexes)
{
    print("def c10, 0, 1, %.9g, 0\n%s", (double)SCALE, indexes ? "defi i0, 1, 0, 1, 0\n" : "");
    for (uint32_t left = writer->checked_registers; left; left &= left - 1) {
        print("def c%u, ", lowest_bit(left));
        print_floats(writer, checks[lowest_bit(left)].expected);
        print("\n");
    }
    for (uint32_t i = 0; i < inputs->count; i++) {
        const struct element *input = &inputs->elements[i];
        if (inputs->model == 3)
            print_d3d9_declaration(writer, input, "v");
        else
            print("dcl %c%u.%s\n", input->number < COLOR_REGISTERS ? 'v' : 't', input->index,
                  letters(input->mask));
    }
    print("mov r1, c10.x\nmov r2, c10.x\nmov r3, c10.x\n%s", indexes ? "loop aL, i0\n" : "");
    for (uint32_t left = writer->checked_registers; left; left &= left - 1) {
        uint32_t number = lowest_bit(left);
        bool is_coordinate = inputs->model == 2 && number >= COLOR_REGISTERS;
        print("mov r0, c10.x\nadd r0.%s, -c%u, %s%u%s\nabs r0, r0\ndp4 r%u.%s, r0, c10.z\n",
              letters(checks[number].mask), number,
              indexes         ? "v[aL + "
              : is_coordinate ? "t"
                              : "v",
              is_coordinate ? number - COLOR_REGISTERS : number, indexes ? "]" : "", 1 + number / 4,
              letters(1U << number % 4));
    }
    print(indexes ? "endloop\n" : "");
    for (uint32_t target = 0; target < 3; target++)
        print("add r0, r%u, c10.y\nmov oC%u, r0\n", 1 + target, target);
}

static void print_d3d10_pixel_shader(struct writer *writer, const struct side *inputs,
                                     const struct check *checks, bool indexes)
{
    static const char *const modes[] = {
        [SM4_INTERPOLATION_CONSTANT] = "constant",
        "linear",
        "linear centroid",
        "linear noperspective",
        "linear noperspective centroid",
        "linear sample",
        "linear noperspective sample",
    };
    print_signature(writer, "Input", inputs);
    print("dcl_constantbuffer cb0[1], immediateIndexed\n");
    for (uint32_t i = 0; i < inputs->count; i++) {
        const struct element *input = &inputs->elements[i];
        print("dcl_input_ps %s v%u.%s\n", modes[input->interpolation], input->number,
              letters(input->mask));
    }
    for (uint32_t target = 0; target < MAX_REGISTERS / 4; target++)
        print("dcl_output o%u\n", target);
    print("dcl_temps 2\nmov r1.x, cb0[0].x\n");
    for (uint32_t left = writer->checked_registers; left; left &= left - 1) {
        uint32_t number = lowest_bit(left);
        print("mov r0, l(0)\nadd r0.%s, -v%s%u%s, l(", letters(checks[number].mask),
              indexes ? "[r1.x + " : "", number, indexes ? "]" : "");
        print_floats(writer, checks[number].expected);
        print(")\ndp4 r0.x, |r0|, l(1.0)\nmad o%u.%s, r0.x, l(%.9g), l(1.0)\n", number / 4,
              letters(1U << number % 4), (double)SCALE);
    }
    print("ret\n");
}

void write_pixel_shader(struct writer *writer, uint32_t model)
{
    struct side inputs;
    struct check checks[MAX_REGISTERS] = {0};
    choose_inputs(&writer->random, model, &writer->outputs, &inputs);
    choose_checks(writer, &inputs, checks);
    bool indexes = model > 2 && random_one_in(&writer->random, 4);
    print("ps_%u_%u\n", model, model == 4);
    (model < 4 ? print_d3d9_pixel_shader : print_d3d10_pixel_shader)(writer, &inputs, checks,
                                                                     indexes);
}
