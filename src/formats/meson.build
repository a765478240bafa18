formats_sources = files(
  'c_array.c', 'density.c', 'dictionary.c', 'effects.c', 'extract.c', 'fallback.c', 'limits.c', 'listing.c',
  'lzo.c', 'lzx.c', 'part.c', 'search.c', 'sibling.c', 'spool.c', 'temporary.c', 'unpack.c', 'walk.c')
foreach name : ['archive', 'source1', 'source2', 'stream', 'table', 'unity_bundle', 'unity_description',
  'unity_file', 'unity_names', 'unity_script', 'unity_shader', 'unreal_code', 'unreal_library', 'unreal_maps', 'unreal_package',
  'unreal_pak', 'unreal_store', 'vpk', 'xnb']
  formats_sources += files('containers' / name + '.c')
endforeach

# Debian's has no pkg-config file.
bzip2 = dependency('bzip2', required: false, method: 'pkg-config', include_type: 'system')
compression_deps = [bzip2.found() ? bzip2 : cc.find_library('bz2')]
foreach name : compression_packages
  compression_deps += dependency(name, include_type: 'system')
endforeach

extract_library = static_library('dxspv-formats', formats_sources,
  c_args: '-D_XOPEN_SOURCE=700',
  dependencies: [core_dep, compression_deps])
extract_dep = declare_dependency(link_with: extract_library,
  dependencies: [core_dep, compression_deps])
