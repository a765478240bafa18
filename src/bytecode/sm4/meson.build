bytecode_sources += files(
  'calls.c', 'checksum.c', 'container.c', 'declarations.c', 'decode.c', 'definitions.c', 'flow.c',
  'implied.c', 'instructions.c', 'needs.c', 'opcodes.c', 'operands.c', 'registers.c',
  'signature.c')
