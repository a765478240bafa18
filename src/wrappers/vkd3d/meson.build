is_dll = host_machine.system() == 'windows'
has_stand_in = get_option('vkd3d').disable_auto_if(meson.is_subproject()).require(
  host_machine.system() == 'linux' or (is_dll and not is_msvc),
  error_message: 'the stand-in is for Linux and MinGW').allowed()
if not has_stand_in
  subdir_done()
endif

stand_in_needs = [core_dep,
  is_dll ? [] : [dependency('threads'), cc.find_library('dl', required: false)]]
stand_in_objects = static_library('dxspv-stand-in',
  'bindings.c', 'compile.c', 'container.c', 'library.c', 'original.c', 'parameters.c',
  'root_chunk.c', 'root_versions.c', 'scan.c', 'scan_d3d9.c', 'scan_dxbc.c', 'signatures.c',
  'varyings.c', is_dll ? 'loader_windows.c' : 'loader_posix.c',
  c_args: library_args,
  dependencies: stand_in_needs,
  pic: true)
stand_in_dep = declare_dependency(link_with: stand_in_objects, dependencies: stand_in_needs)

# A DLL exports whatever an object marks, so it takes dxspv's entry points from unmarked ones.
unmarked_api = []
if is_dll
  unmarked_api = static_library('dxspv-unmarked', api_sources, c_args: library_args,
    kwargs: library_settings)
endif

# It holds its own copy of dxspv, so that it is one file.
stand_in_library = shared_library('vkd3d-shader',
  link_whole: stand_in_objects,
  link_with: unmarked_api,
  dependencies: stand_in_needs,
  name_prefix: 'lib',
  soversion: 1,
  vs_module_defs: 'libvkd3d-shader-1.def',
  link_args: is_dll ? '-static-libgcc' : '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
  link_depends: 'exports.map',
  install: true,
  install_dir: get_option('libdir') / 'dxspv')
stand_in_folder = meson.current_build_dir()
