# ../direct3d/run.sh runs it under Wine, beside the two DLLs.
executable('d3d9-tests',
  'arithmetic.c', 'device.c', 'display.c', 'extended.c', 'fixed.c', 'fixture.c', 'main.c', 'resources.c',
  'card.c', 'gpu.c', 'rules.c', 'shaders.c', 'targets.c',
  harness_for_direct3d,
  dependencies: [cc.find_library('d3d9'), cc.find_library('dxguid')],
  build_by_default: false)
