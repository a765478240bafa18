assembly_sources = files('buffer.c', 'console.c', 'expression.c', 'foreign.c', 'lexer.c', 'macros.c',
  'number.c', 'preprocessor.c', 'scanner.c', 'text.c')
subdir('sm1')
subdir('sm4')
