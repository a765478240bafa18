#include "assembly/sm4/printer.h"

#include <float.h>
#include <math.h>

/* fxc prints larger integers in hexadecimal. */
#define LARGEST_DECIMAL 10000

/* Prints in `format`, and takes it back unless it reads as `bits`. */
static bool print_if_exact(struct buffer *text, const char *format, double value, uint64_t bits,
                           bool is_double)
{
    uint32_t start = text->size;
    number_print(text, format, value);
    bool negative = text->data[start] == '-';
    struct number number;
    number_parse(text->data + start + negative, &number);
    if (negative)
        number_negate(&number);
    if ((is_double ? number.double_bits : number.float_bits) == bits)
        return true;
    text->size = start;
    return false;
}

/* As fxc does where six decimals are exact, and otherwise with as few digits as are. */
static void print_float(struct buffer *text, uint32_t bits)
{
    static const char *const formats[] = {"%f", "%.6g", "%.7g", "%.8g"};
    float value = bits_to_float(bits);
    for (size_t i = 0; isfinite(value) && i < COUNT_OF(formats); i++) {
        if (print_if_exact(text, formats[i], value, bits, false))
            return;
    }
    number_print_float(text, bits);
}

static void print_double(struct buffer *text, const uint32_t halves[2])
{
    static const char *const formats[] = {"%f", "%.15g", "%.16g", "%.17g"};
    uint64_t bits = halves[0] | (uint64_t)halves[1] << 32;
    double value;
    memcpy(&value, &bits, sizeof(value));
    for (size_t i = 0; fabs(value) <= DBL_MAX && i < COUNT_OF(formats); i++) {
        if (print_if_exact(text, formats[i], value, bits, true)) {
            buffer_add_char(text, 'l');
            return;
        }
    }
    buffer_print(text, "0x%08x%08x", halves[1], halves[0]);
}

void print_value(struct buffer *text, uint32_t bits, enum sm4_type type)
{
    bool looks_like_float = isnormal(bits_to_float(bits)) || bits == 0x80000000;
    if (type == SM4_TYPE_FLOAT || (type == SM4_TYPE_BITS && looks_like_float))
        print_float(text, bits);
    else if (bits <= LARGEST_DECIMAL)
        buffer_print(text, "%u", bits);
    else if (0 - bits <= LARGEST_DECIMAL)
        buffer_print(text, "-%u", 0 - bits);
    else
        buffer_print(text, "0x%08x", bits);
}

static void print_immediate(struct buffer *text, const struct operand *operand, enum sm4_type type)
{
    bool is_double = operand->file == FILE_IMMEDIATE_DOUBLE;
    buffer_add_string(text, is_double ? "d(" : "l(");
    for (uint32_t i = 0; i < sm4_immediate_words(operand); i += is_double ? 2 : 1) {
        if (i)
            buffer_add_string(text, type == SM4_TYPE_BITS ? "," : ", ");
        if (is_double)
            print_double(text, &operand->bits[i]);
        else
            print_value(text, operand->bits[i], type);
    }
    buffer_add_char(text, ')');
}

void print_mask(struct buffer *text, uint32_t mask)
{
    for (uint32_t lane = 0; lane < 4; lane++) {
        if (mask >> lane & 1)
            buffer_add_char(text, "xyzw"[lane]);
    }
}

void print_return_types(struct buffer *text, uint32_t return_types)
{
    for (uint32_t lane = 0; lane < 4; lane++)
        buffer_print(text, "%c%s", lane ? ',' : '(',
                     sm4_return_type_words.names[sm4_lane_type(return_types, lane)]);
    buffer_add_char(text, ')');
}

static void print_file(struct buffer *text, uint32_t file, bool in_capitals)
{
    for (const char *c = sm4_files[file].name; *c; c++)
        buffer_add_char(text, (char)(in_capitals ? *c - 'a' + 'A' : *c));
}

/* Whether the first index follows the name without brackets, as in r0 but not in icb[0]. */
static bool is_numbered(const struct operand *operand)
{
    bool has_vertex = operand->index_count == 2 && sm4_files[operand->file].uses & SM4_USE_RANGE;
    return !has_vertex && operand->file != FILE_IMMEDIATE_BUFFER && operand->file != FILE_THIS;
}

/* NOLINTNEXTLINE(misc-no-recursion): the decoder bounds the depth of relative indices. */
static void print_indices(const struct printer *printer, const struct operand *operand)
{
    for (uint32_t i = 0; i < operand->index_count; i++) {
        if (operand->relative && operand->relative[i].file != FILE_NONE) {
            buffer_add_char(printer->text, '[');
            print_source(printer, &operand->relative[i], SM4_TYPE_INT,
                         operand->relative[i].precision);
            buffer_print(printer->text, " + %d]", (int)operand->index[i]);
        } else if (i == 0 && is_numbered(operand)) {
            buffer_print(printer->text, "%u", operand->index[i]);
        } else {
            buffer_print(printer->text, "[%u]", operand->index[i]);
        }
    }
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void print_register(const struct printer *printer, const struct operand *operand)
{
    print_file(printer->text, operand->file,
               printer->has_ranges && sm4_is_descriptor(operand->file));
    print_indices(printer, operand);
}

static void print_swizzle(struct buffer *text, const struct operand *operand)
{
    uint32_t count = operand->selection == SM4_SELECT_ONE ? 1 : 4;
    if (operand->selection <= SM4_SELECT_SCALAR) {
        if (sm4_files[operand->file].bare_selection <= SM4_SELECT_SCALAR)
            return;
        count = 1;
    }
    buffer_add_char(text, '.');
    for (uint32_t lane = 0; lane < count; lane++)
        buffer_add_char(text, "xyzw"[swizzle_lane(operand->swizzle, lane)]);
}

static void print_attributes(struct buffer *text, const struct operand *operand, uint32_t wanted)
{
    const char *const *names = sm4_precision_words.names;
    if (operand->precision != wanted)
        buffer_print(text, " {%s as %s}", names[operand->precision], names[wanted]);
    else if (operand->precision)
        buffer_print(text, " {%s}", names[operand->precision]);
    if (operand->non_uniform)
        buffer_add_string(text, " {nonuniform}");
}

/* NOLINTNEXTLINE(misc-no-recursion) */
void print_source(const struct printer *printer, const struct operand *operand, enum sm4_type type,
                  uint32_t wanted)
{
    struct buffer *text = printer->text;
    bool absolute = operand->modifier == MODIFIER_ABS || operand->modifier == MODIFIER_ABS_NEGATE;
    if (operand->modifier == MODIFIER_NEGATE || operand->modifier == MODIFIER_ABS_NEGATE)
        buffer_add_char(text, '-');
    if (absolute)
        buffer_add_char(text, '|');
    if (sm4_is_immediate(operand->file)) {
        print_immediate(text, operand, type);
        wanted = operand->precision;
    } else {
        print_register(printer, operand);
        print_swizzle(text, operand);
    }
    if (absolute)
        buffer_add_char(text, '|');
    print_attributes(text, operand, wanted);
}

static void print_written_lanes(struct buffer *text, const struct operand *operand, bool has_lanes)
{
    if (operand->mask && (has_lanes || operand->selection == SM4_SELECT_MASK)) {
        buffer_add_char(text, '.');
        print_mask(text, operand->mask);
    }
    print_attributes(text, operand, operand->precision);
}

void print_destination(const struct printer *printer, const struct operand *operand, bool has_lanes)
{
    print_register(printer, operand);
    print_written_lanes(printer->text, operand,
                        has_lanes && sm4_files[operand->file].bare_selection == SM4_SELECT_SWIZZLE);
}

void print_declared(const struct printer *printer, const struct operand *operand)
{
    struct buffer *text = printer->text;
    if (!printer->has_ranges || !sm4_is_descriptor(operand->file)) {
        print_file(text, operand->file, operand->file == FILE_CONSTANT_BUFFER);
        print_indices(printer, operand);
    } else {
        print_file(text, operand->file, true);
        buffer_print(text, "%u[%u:", operand->index[0], operand->index[1]);
        if (operand->index[2] == DXSPV_NONE)
            buffer_add_string(text, "*]");
        else
            buffer_print(text, "%u]", operand->index[2]);
    }
    if (!sm4_is_descriptor(operand->file))
        print_written_lanes(text, operand,
                            sm4_files[operand->file].declared_selection == SM4_SELECT_MASK);
}
