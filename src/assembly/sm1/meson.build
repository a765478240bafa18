assembly_sources += files('assemble.c', 'operand.c', 'print.c', 'spelling.c')
