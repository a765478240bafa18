limits_dep = declare_dependency(
  link_with: static_library('limits', 'meter.c', 'pattern.c', dependencies: fixture_dep),
  dependencies: fixture_dep)

foreach name : ['refusals', 'growth']
  test(name, executable(name, name + '.c', dependencies: limits_dep), suite: 'limits', timeout: 600)
endforeach

test('allocations',
  executable('allocations', 'allocations.c', '../fuzz/exact_arena.c', '../fuzz/partners.c',
    '../harness/fake_vulkan.c',
    dependencies: [limits_dep, seeds_dep]),
  env: test_env, suite: 'limits', timeout: 600)
