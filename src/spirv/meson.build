spirv_sources = files('float_controls.c', 'function.c', 'module.c', 'resources.c', 'steps.c',
  'types.c', 'variables.c')
