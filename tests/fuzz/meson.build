seeds_dep = declare_dependency(
  link_with: static_library('fuzz-seeds', 'seeds.c',
    dependencies: [runner_dep, made_effects_dep, packing_dep]),
  dependencies: [runner_dep, made_effects_dep, packing_dep])

translator_sources = files('translator.c', 'choices.c', 'mutator.c', 'partners.c')
fuzz_targets = {
  'sm1': {'sources': translator_sources, 'c_args': '-DFAMILY=FILE_FORMAT_SM1'},
  'sm4': {'sources': translator_sources, 'c_args': '-DFAMILY=FILE_FORMAT_DXBC'},
  'assembler': {'sources': 'assembler.c'},
  'extractor': {'sources': 'extractor.c', 'dependencies': extract_dep},
  'containers': {'sources': 'containers.c', 'dependencies': packing_dep},
  'effect': {'sources': 'effect.c'},
  'cache': {'sources': ['cache.c', '../harness/fake_vulkan.c']},
}
if has_stand_in
  fuzz_targets += {'root_signature': {'sources': 'root_signature.c', 'dependencies': stand_in_dep}}
endif

has_libfuzzer = get_option('libfuzzer')
fuzzers = []
foreach name, parts : fuzz_targets
  fuzzers += executable('fuzz-' + name, parts['sources'], 'exact_arena.c', 'fuzz.c',
    has_libfuzzer ? [] : 'replay.c',
    c_args: ['-DTARGET="@0@"'.format(name), parts.get('c_args', []),
      # What the targets themselves do is not worth steering towards.
      has_libfuzzer ? '-fno-sanitize=fuzzer-no-link' : []],
    dependencies: [parts.get('dependencies', []), text_dep, has_libfuzzer ? support_dep : seeds_dep],
    link_args: has_libfuzzer ? '-fsanitize=fuzzer' : [])
  if not has_libfuzzer
    test(name, fuzzers[-1], env: test_env, suite: 'fuzz', timeout: 300)
  endif
endforeach

alias_target('fuzzers', fuzzers,
  executable('fuzz-seeds', 'write_seeds.c', dependencies: seeds_dep))

test('findings', executable('findings', 'findings.c', dependencies: fixture_dep), suite: 'fuzz')
