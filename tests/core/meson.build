foreach name : ['api', 'float_mode', 'assembly', 'structure', 'threads']
  test(name, executable(name + '_test', name + '_test.c', dependencies: assemble_dep),
    env: test_env, suite: name == 'threads' ? ['core', 'threads'] : 'core', timeout: 300)
endforeach

test('tables', executable('tables_test', 'tables_test.c',
    c_args: '-DHEADERS="@0@"'.format(meson.project_source_root() / 'include/dxspv'),
    dependencies: [support_dep, core_dep]),
  suite: 'core')

test('facts', executable('facts_test', 'facts_test.c', 'model.c',
    c_args: cc.get_supported_arguments('-frounding-math'),
    dependencies: [support_dep, core_dep]),
  suite: 'core', timeout: 300)

if get_option('b_sanitize') == 'none'
  test('linkage', find_program('linkage.sh'),
    args: [dxspv_library, meson.project_source_root() / 'include'], suite: 'core')
endif
