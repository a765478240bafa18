# Distributions ship SPIRV-Tools as static C++ archives.
validator_deps = [dependency('SPIRV-Tools'), cc.find_library('stdc++'), libm,
  dependency('threads'), cc.find_library('dl', required: false)]
support_include = include_directories('..')
support_args = ['-D_XOPEN_SOURCE=700']

support_library = static_library('support', 'corpus.c', 'validate.c',
  c_args: support_args,
  include_directories: [support_include, public_include],
  dependencies: validator_deps)
support_dep = declare_dependency(link_with: support_library,
  compile_args: support_args,
  include_directories: [support_include, public_include],
  dependencies: [dependency('cmocka'), validator_deps])
