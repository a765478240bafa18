/* The comments at the top of a listing: names from RDEF, and the signatures. */
#include "assembly/sm4/printer.h"

#define NAME_WIDTH 20
/* Many entries can share one long name, so a listing would otherwise grow quadratically. */
#define LONGEST_NAME 255

/* As one word, so that it reads back as one column, and padded to `width`. */
static void print_name(struct buffer *text, const char *name, uint32_t width)
{
    uint32_t length = 0;
    for (; name[length] && length < LONGEST_NAME; length++)
        buffer_add_char(text,
                        (char)(name[length] > ' ' && name[length] <= '~' ? name[length] : '?'));
    if (!length)
        buffer_add_char(text, '?');
    for (length = max_u32(length, 1); length < width; length++)
        buffer_add_char(text, ' ');
}

static void print_bindings(struct buffer *text, const struct program *program)
{
    buffer_add_string(text, "//\n// Resource Bindings:\n//\n"
                            "// Name                           Register  Space      Count\n"
                            "// ------------------------------ -------- ------ ----------\n");
    for (uint32_t i = 0; i < program->binding_name_count; i++) {
        const struct binding_name *binding = &program->binding_names[i];
        buffer_add_string(text, "// ");
        print_name(text, binding->name, 30);
        buffer_print(text, " %4s%-4u %6u ", sm4_files[binding->file].name, binding->register_index,
                     binding->space);
        if (binding->count == DXSPV_NONE)
            buffer_add_string(text, " unbounded\n");
        else
            buffer_print(text, "%10u\n", binding->count);
    }
}

static void print_constants(struct buffer *text, const struct program *program)
{
    buffer_add_string(text, "//\n// Constants:\n//\n"
                            "// Name                           Register  Space Offset   Size\n"
                            "// ------------------------------ -------- ------ ------ ------\n");
    for (uint32_t i = 0; i < program->constant_count; i++) {
        const dxspv_constant *constant = &program->constants[i];
        buffer_add_string(text, "// ");
        print_name(text, constant->name, 30);
        buffer_print(text, " %4s%-4u %6u %6u %6u\n",
                     constant->kind == DXSPV_BINDING_BUFFER ? "t" : "cb", constant->register_index,
                     constant->space, constant->offset, constant->size);
    }
}

static void print_lane_columns(struct buffer *text, uint32_t mask)
{
    buffer_add_string(text, "   ");
    for (uint32_t lane = 0; lane < 4; lane++)
        buffer_add_char(text, (char)(mask >> lane & 1 ? "xyzw"[lane] : ' '));
}

static const char *unnumbered_name(uint32_t system_value)
{
    if (system_value == SM4_SV_PRIMITIVE_ID)
        return "primID";
    for (uint32_t i = 0; i < SM4_NAMED_REGISTER_COUNT; i++) {
        if (sm4_named_registers[i].system_value == system_value)
            return sm4_files[sm4_named_registers[i].file].name;
    }
    return "special";
}

static const char *format_name(const struct signature_element *element)
{
    const struct element_format *format = sm4_element_formats;
    while (format->precision != element->precision ||
           (!element->precision && format->type != element->type))
        format++;
    return format->name;
}

static void print_element(struct buffer *text, const struct signature_element *element,
                          bool has_streams)
{
    uint32_t value = element->system_value;
    bool is_numbered = element->register_index != DXSPV_NONE;
    buffer_add_string(text, "// ");
    if (has_streams)
        buffer_print(text, "m%u:", element->stream);
    print_name(text, element->semantic, has_streams ? NAME_WIDTH - 3 : NAME_WIDTH);
    buffer_print(text, " %5u", element->semantic_index);
    if (is_numbered) {
        print_lane_columns(text, element->mask);
        buffer_print(text, " %8u", element->register_index);
    } else {
        buffer_print(text, "    N/A %8s", unnumbered_name(value));
    }
    if (value < sm4_semantic_words.count && sm4_semantic_words.names[value])
        buffer_print(text, " %8s", sm4_semantic_words.names[value]);
    else
        buffer_print(text, " %8u", value);
    buffer_print(text, " %7s", format_name(element));
    if (is_numbered)
        print_lane_columns(text, element->used_mask);
    else
        buffer_print(text, " %6s", element->used_mask ? "YES" : "NO");
    while (text->data[text->size - 1] == ' ')
        text->size--;
    buffer_add_char(text, '\n');
}

static void print_signature(struct buffer *text, enum signature_kind kind,
                            const struct signature *signature)
{
    buffer_print(text,
                 "//\n// %s\n//\n"
                 "// Name                 Index   Mask Register SysValue  Format   Used\n"
                 "// -------------------- ----- ------ -------- -------- ------- ------\n",
                 sm4_signature_titles[kind]);
    bool has_streams = false;
    for (uint32_t i = 0; i < signature->count; i++)
        has_streams |= signature->elements[i].stream != 0;
    for (uint32_t i = 0; i < signature->count; i++)
        print_element(text, &signature->elements[i], has_streams);
    if (!signature->count)
        buffer_print(text, "// no %.*s\n",
                     (int)(strrchr(sm4_signature_titles[kind], ' ') - sm4_signature_titles[kind]),
                     sm4_signature_titles[kind]);
}

void print_tables(struct buffer *text, const struct program *program)
{
    if (program->constant_count)
        print_constants(text, program);
    if (program->binding_name_count)
        print_bindings(text, program);
    if (1U << program->stage & SM4_IN_TESS)
        print_signature(text, SIGNATURE_PATCH, &program->patch_constants);
    print_signature(text, SIGNATURE_INPUT, &program->inputs);
    print_signature(text, SIGNATURE_OUTPUT, &program->outputs);
    buffer_add_string(text, "//\n");
}
