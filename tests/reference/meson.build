witnesses = []
foreach file : ['chosen_small_integer.vert', 'chosen_zero.comp',
    'constant_derivative.frag', 'maximum_of_minus_zero.comp',
    'sparse_lookup.comp', 'value_after_loop.comp', 'wrapping_counter.comp', 'zero_dividend.comp',
    'zero_in_dot.comp', 'zero_operand.comp']
  name = file.split('.')[0]
  witnesses += custom_target(name,
    input: 'faults' / file,
    output: name + '.h',
    depend_files: 'faults/witness.glsl',
    command: [glslang, '--quiet', '-V', '--vn', name, '-o', '@OUTPUT@', '@INPUT@'])
endforeach

differential_library = static_library('differential',
  'comparison.c', 'diagnosis.c', 'disguise.c', 'faults.c', 'grammar.c', 'grammar_sm1.c',
  'grammar_sm4.c', 'scenario.c', 'shrink.c', 'witness.c', witnesses,
  dependencies: [support_dep, harness_dep, text_dep])
differential_dep = declare_dependency(link_with: differential_library,
  dependencies: [support_dep, harness_dep, text_dep])

differential = executable('differential', 'differential.c', dependencies: differential_dep)

foreach name : ['lanes', 'interpreter', 'method']
  test(name, executable(name + '-test', name + '_test.c', dependencies: differential_dep),
    suite: 'reference', timeout: 120)
endforeach

test('faults', differential, args: 'faults', suite: 'reference')

# A sample of the long runs in docs/differential.md. The first leaves LLVM's optimiser on.
long_run = find_program('long-run.sh')
foreach family : ['sm1', 'sm4']
  test(family + '-large', differential, args: ['--count', '25', family],
    suite: 'reference', timeout: 600)
endforeach
foreach backend, seed : {'vulkan': '1000', 'opengl': '2000'}
  foreach name, args : {
    'sm1': ['--small', '--count', '300', 'sm1'],
    'sm4': ['--small', '--count', '300', 'sm4'],
    'corpus': ['--count', '23', 'corpus'],
  }
    test(name + '-' + backend, long_run,
      args: [meson.project_build_root(), '--on', backend, '--seed', seed, args],
      depends: differential, env: test_env, suite: 'reference', timeout: 600)
  endforeach
endforeach
