harness_sources += files('device.c', 'memory.c', 'pipeline.c', 'resources.c', 'run.c', 'samples.c',
  'startup.c')
harness_dependencies += dependency('vulkan')
