bytecode_sources += files('constant_table.c', 'decode.c', 'flow.c', 'opcodes.c', 'operands.c',
  'profiles.c', 'semantics.c', 'sequences.c')
