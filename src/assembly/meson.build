text_sources = files('buffer.c', 'expression.c', 'foreign.c', 'include.c', 'lexer.c', 'macros.c',
  'number.c', 'preprocessor.c', 'scanner.c', 'text.c')
subdir('sm1')
subdir('sm4')

text_library = static_library('dxspv-text', text_sources, dependencies: core_dep)
text_dep = declare_dependency(link_with: text_library, dependencies: core_dep)
