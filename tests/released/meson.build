# It sees only the headers of its release, and the shared library of today.
test('programs of 1.0.0', executable('host_1_0_0', 'host_1_0_0.c',
    c_args: '-D_DEFAULT_SOURCE',
    include_directories: '1.0.0',
    link_with: dxspv_library,
    dependencies: [dependency('cmocka'), dependency('vulkan'), dependency('egl'), keep_drivers_dep]),
  suite: 'core', timeout: 120)
