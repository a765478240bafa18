corpus_path = meson.project_source_root() / '..' / 'shared' / 'corpus'
test_dep = declare_dependency(
  dependencies: dependency('cmocka'),
  include_directories: include_directories('.'),
  compile_args: '-D_XOPEN_SOURCE=700')
test_env = environment({'DXSPV_CORPUS': corpus_path})

subdir('support')
subdir('effect/made')
subdir('bytecode')
subdir('reference')
subdir('harness')
subdir('core')
subdir('released')
subdir('fixed')
subdir('link')
subdir('rules')
subdir('behaviour')
subdir('corpus')
subdir('formats')
subdir('cli')
subdir('vkd3d')
subdir('card')
subdir('fuzz')
subdir('limits')
if get_option('drivers')
  subdir('drivers')
endif
subdir('effect')
