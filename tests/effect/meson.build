effect_test = executable('effect_test', 'effect_test.c', '../fuzz/exact_arena.c',
  dependencies: [made_effects_dep, limits_dep])
test('effects', effect_test, suite: 'effect')

drawing_dep = declare_dependency(sources: 'drawing.c', dependencies: assemble_dep)
preshader_test = executable('preshader_test', 'preshader_test.c',
  dependencies: [made_effects_dep, drawing_dep])
foreach backend : ['vulkan', 'opengl']
  test('preshaders on ' + backend, preshader_test, args: backend, suite: 'effect', timeout: 120)
endforeach

test('real effects', executable('effect_corpus_test', 'corpus_test.c', dependencies: drawing_dep),
  args: 'vulkan', env: test_env, suite: 'effect', timeout: 600)
