# It holds all of d3d9.dll's code, and exports none of it.
d3d8_library = shared_library('d3d8',
  'blocks.c', 'copy.c', 'creation.c', 'declaration.c', 'device.c', 'direct3d.c', 'handles.c',
  'presentation.c', 'resources.c', 'shaders.c', 'states.c', 'validate.c',
  objects: d3d9_library.extract_all_objects(recursive: true),
  include_directories: [wrapper_include, include_directories('../d3d9')],
  name_prefix: '',
  vs_module_defs: 'd3d8.def',
  link_args: ['-Wl,--enable-stdcall-fixup', wrapper_args],
  c_args: wrapper_args,
  dependencies: [dxspv_dep, cc.find_library('dxguid')],
  install: true,
  install_dir: wrapper_install_dir)
