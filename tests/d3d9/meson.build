# ../direct3d/run.sh runs it under Wine, beside the two DLLs.
executable('d3d9-tests',
  'adapter.c', 'arithmetic.c', 'card.c', 'device.c', 'display.c', 'extended.c', 'fixed.c',
  'fixture.c', 'gpu.c', 'main.c', 'palettes.c', 'presenting.c', 'queries.c', 'resources.c',
  'rules.c', 'shaders.c', 'targets.c', 'wrapping.c',
  harness_for_direct3d,
  dependencies: [cc.find_library('d3d9'), cc.find_library('dxguid')],
  build_by_default: false)
