fixture_dep = declare_dependency(
  link_with: static_library('bytecode-fixture', 'fixture.c', dependencies: [support_dep, text_dep]),
  include_directories: include_directories('.'),
  dependencies: [support_dep, text_dep])

# A locale with a decimal comma, which few machines have ready.
text_env = environment()
localedef = find_program('localedef', required: false)
if localedef.found() and import('fs').exists('/usr/share/i18n/locales/de_DE')
  custom_target('comma-locale', output: 'de_DE.UTF-8', build_by_default: true,
    command: [localedef, '-i', 'de_DE', '-f', 'UTF-8', '@OUTPUT@'])
  text_env.set('LOCPATH', meson.current_build_dir())
endif

foreach name : ['forgiven', 'sm1_assemble', 'sm1_corpus', 'sm1_decode', 'text']
  test(name, executable(name, name + '.c', dependencies: fixture_dep),
    env: name == 'text' ? text_env : test_env, suite: 'bytecode', timeout: 120)
endforeach

subdir('sm4')
