/* What the parts of the disassembler share. */
#ifndef DXSPV_ASSEMBLY_SM4_PRINTER_H
#define DXSPV_ASSEMBLY_SM4_PRINTER_H

#include "assembly/number.h"
#include "assembly/sm4/syntax.h"

struct printer {
    struct buffer *text;
    bool has_ranges;
    bool is_listing; /* rather than one line about one instruction */
};

/* print_operands.c */
void print_value(struct buffer *text, uint32_t bits, enum sm4_type type);
void print_mask(struct buffer *text, uint32_t mask);
void print_return_types(struct buffer *text, uint32_t return_types);
/* `wanted` is the precision of the instruction's result. */
void print_source(const struct printer *printer, const struct operand *operand, enum sm4_type type,
                  uint32_t wanted);
void print_destination(const struct printer *printer, const struct operand *operand,
                       bool has_lanes);
void print_declared(const struct printer *printer, const struct operand *operand);

/* print_declarations.c: the first prints what follows the mnemonic, the second all. */
void print_declaration(const struct printer *printer, const struct instruction *declaration);
void print_custom_data(const struct printer *printer, const struct instruction *data);

/* print_tables.c */
void print_tables(struct buffer *text, const struct program *program);

#endif
