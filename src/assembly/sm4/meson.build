assembly_sources += files(
  'assemble.c', 'derive.c', 'disassemble.c', 'encode.c', 'parse_declarations.c', 'parse_mnemonic.c',
  'parse_operands.c', 'parse_tables.c', 'print_declarations.c', 'print_operands.c',
  'print_tables.c', 'syntax.c')
