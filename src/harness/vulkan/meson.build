harness_sources += files('calls.c', 'device.c', 'memory.c', 'pipeline.c', 'resources.c', 'run.c',
  'samples.c', 'startup.c')
harness_dependencies += dependency('vulkan').partial_dependency(compile_args: true)
harness_arguments += '-DVK_NO_PROTOTYPES'
