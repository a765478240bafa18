extract_library = static_library('dxspv-extract', 'c_array.c', 'compression.c', 'extract.c',
  'search.c',
  dependencies: core_dep)
extract_dep = declare_dependency(link_with: extract_library, dependencies: core_dep)
