subdir('vkd3d')

has_direct3d = host_machine.system() == 'windows' and cc.get_id() != 'msvc' and has_vulkan_runtime
if has_direct3d
  wrapper_include = include_directories('.')
  # Beside a program, or on its PATH, one of these would stand in for the system's.
  wrapper_install_dir = get_option('libdir') / 'dxspv'
  wrapper_sources = files('files.c', 'lock.c', 'replacement.c', 'settings.c', 'support.c')
  # A draw passes through many small functions in many files.
  wrapper_args = get_option('optimization') in ['2', '3'] ? ['-flto=auto'] : []
  # Without the second, a prefetch for writing becomes one for reading.
  wrapper_args += cc.get_supported_arguments('-fno-tree-slp-vectorize', '-mprfchw')
  subdir('gpu')
  subdir('d3d9')
  subdir('d3d8')
endif
