made_effects_dep = declare_dependency(
  link_with: static_library('made-effects', 'making.c', 'sample_constants.c', 'sample_fx2.c',
    'sample_fx4.c', dependencies: text_dep),
  dependencies: text_dep)
effect_writer = executable('write-effects', 'write_samples.c', dependencies: made_effects_dep)
