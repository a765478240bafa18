# Only the headers: the stand-in never calls the original.
vkd3d_shader_dep = dependency('libvkd3d-shader',
  required: get_option('vkd3d').disable_auto_if(meson.is_subproject()))
has_stand_in = vkd3d_shader_dep.found() and host_machine.system() == 'linux'

if has_stand_in
  vkd3d_headers_dep = vkd3d_shader_dep.partial_dependency(compile_args: true, includes: true).as_system()
  stand_in_objects = static_library('dxspv-stand-in',
    'bindings.c', 'compile.c', 'library.c', 'root_chunk.c', 'root_versions.c', 'scan.c',
    c_args: '-DDXSPV_VERSION="@0@"'.format(meson.project_version()),
    dependencies: [core_dep, vkd3d_headers_dep],
    pic: true)
  stand_in_dep = declare_dependency(link_with: stand_in_objects,
    dependencies: [core_dep, vkd3d_headers_dep])
  stand_in_library = shared_library('vkd3d-shader',
    link_whole: stand_in_objects,
    dependencies: core_dep,
    link_args: '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
    link_depends: 'exports.map',
    soversion: 1,
    install: true,
    install_dir: get_option('libdir') / 'dxspv')
  stand_in_folder = meson.current_build_dir()
endif
