# What an installation holds beside the programs.
install_headers(public_headers, runtime_headers, subdir: 'dxspv')

import('pkgconfig').generate(installs_shared ? dxspv_library : dxspv_archive,
  description: 'Translates Direct3D shader bytecode to SPIR-V',
  libraries_private: installs_static ? libm : [])

import_library = is_msvc ? 'dxspv.lib' : 'libdxspv.dll.a'
cmake_folder = get_option('libdir') / 'cmake/dxspv'
foreach name : ['dxspv-config.cmake', 'dxspv-config-version.cmake']
  configure_file(input: name + '.in', output: name, format: 'cmake@', install_dir: cmake_folder,
    configuration: {
      'VERSION': meson.project_version(),
      'POINTER_SIZE': cc.sizeof('void *'),
      'CMAKEDIR': get_option('prefix') / cmake_folder,
      'BINDIR': get_option('prefix') / get_option('bindir'),
      'LIBDIR': get_option('prefix') / get_option('libdir'),
      'INCLUDEDIR': get_option('prefix') / get_option('includedir'),
      'SHARED': installs_shared ? import('fs').name(dxspv_library.full_path()) : '',
      'IMPORT': host_machine.system() == 'windows' ? import_library : '',
      'STATIC': installs_static ? 'libdxspv.a' : '',
      'STATIC_NEEDS': libm.found() ? 'm' : '',
    })
endforeach

# A program that ships the library must ship its licence, but has no use for the manual.
doc_folder = get_option('datadir') / 'doc/dxspv'
install_data('../LICENSE', install_dir: doc_folder)
if not meson.is_subproject()
  install_data('../README.md', install_dir: doc_folder)
  install_subdir('../docs', install_dir: doc_folder)
endif
