# ../direct3d/run.sh runs it under Wine, with no d3d9.dll to be had.
executable('d3d8-tests',
  'copies.c', 'device.c', 'fixture.c', 'main.c', 'player.c', 'resources.c', 'shaders.c', 'states.c',
  harness_for_direct3d,
  dependencies: cc.find_library('dxguid'),
  build_by_default: false)
