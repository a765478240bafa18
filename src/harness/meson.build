harness_sources = files('format.c', 'harness.c', 'job.c', 'library.c', 'register.c')
harness_dependencies = [core_dep, dependency('threads'), cc.find_library('dl', required: false)]
harness_includes = []
harness_arguments = []

subdir('plan')

# A back end's folder adds to the lists above.
foreach backend : ['vulkan', 'opengl', 'cpu']
  if backend != 'opengl' or host_machine.system() != 'windows'
    subdir(backend)
    harness_arguments += '-DHARNESS_HAS_' + backend.to_upper()
  endif
endforeach

keep_drivers_dep = declare_dependency()
if get_option('b_sanitize').contains('address')
  keep_drivers_dep = declare_dependency(link_whole: static_library('keep-drivers', 'keep_drivers.c'))
endif

harness_library = static_library('dxspv-harness', harness_sources,
  c_args: harness_arguments,
  include_directories: harness_includes,
  dependencies: harness_dependencies)
harness_dep = declare_dependency(link_with: harness_library,
  dependencies: [harness_dependencies, keep_drivers_dep])
