lzo_dep = dependency('lzo2', include_type: 'system')
packing_dep = declare_dependency(
  link_with: static_library('packing', 'packing.c', 'pack_archives.c', 'pack_unity.c',
    'pack_unreal.c', 'pack_valve.c', dependencies: [extract_dep, lzo_dep]),
  include_directories: include_directories('.'),
  dependencies: [extract_dep, lzo_dep])

foreach name : ['search', 'containers']
  test('formats ' + name,
    executable('test-' + name, name + '.c', 'finds.c', dependencies: [fixture_dep, packing_dep]),
    env: test_env, suite: 'formats', timeout: 120)
endforeach
