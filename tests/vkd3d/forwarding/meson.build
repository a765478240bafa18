# These build for Windows too.
fake_original = shared_module('fake-original', 'fake_original.c', name_prefix: '',
  include_directories: internal_include, build_by_default: not is_dll)
forwarding_program = executable('forwarding', 'main.c', link_with: stand_in_library,
  include_directories: internal_include, build_by_default: not is_dll)
