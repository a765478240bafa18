translate_sources = files('bindings.c', 'discard.c', 'guards.c', 'interface.c', 'products.c',
  'routine.c', 'translation.c',
  'sm1/arithmetic.c', 'sm1/constants.c', 'sm1/operands.c', 'sm1/pixel.c', 'sm1/preshader.c',
  'sm1/preshader_plan.c', 'sm1/program.c', 'sm1/sampling.c',
  'sm1/textures.c', 'sm1/varyings.c', 'sm1/vertex.c')
translate_sources += files('sm4/conversions.c', 'sm4/floats.c', 'sm4/flow.c', 'sm4/fused.c',
  'sm4/inputs.c', 'sm4/integers.c', 'sm4/meanings.c', 'sm4/memory.c', 'sm4/operands.c',
  'sm4/outputs.c', 'sm4/program.c', 'sm4/registers.c', 'sm4/resources.c', 'sm4/sampling.c',
  'sm4/signatures.c', 'sm4/stages.c', 'sm4/texels.c')
translate_sources += files('link/lanes.c', 'link/link.c', 'link/map.c')
translate_sources += files('raster.c', 'values.c', 'sm4/pass_through.c', 'sm4/raster.c')
