spirv_sources = files('float_controls.c', 'function.c', 'module.c', 'resources.c', 'types.c',
  'variables.c')
