project('dxspv', 'c',
  version: '1.1.0',
  license: 'MIT',
  meson_version: '>= 0.61',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3', 'b_ndebug=if-release'])

cc = meson.get_compiler('c')
is_msvc = cc.get_argument_syntax() == 'msvc'
add_project_arguments(cc.get_supported_arguments(
  '-Wconversion', '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla', '-Wundef',
  '-Wformat=2', '-Wwrite-strings', '-Wcast-qual', '-Wimplicit-fallthrough',
  '-Wno-missing-field-initializers',
  # Folded constants must not depend on whether the host has a fused multiply-add.
  '-ffp-contract=off'), language: 'c')

# Nor on the x87's wider registers.
if host_machine.cpu_family() == 'x86'
  add_project_arguments(cc.get_supported_arguments('-msse2', '-mfpmath=sse'), language: 'c')
endif
if get_option('libfuzzer')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

libm = cc.find_library('m', required: false)
spirv_headers = dependency('SPIRV-Headers', required: false, method: 'pkg-config',
  include_type: 'system')
if not cc.has_header('spirv/unified1/spirv.h', dependencies: spirv_headers)
  error('dxspv needs SPIRV-Headers (on Debian: spirv-headers)')
endif

# Left on auto, a part is built if all that it needs is there, and never in a subproject.
tools_option = get_option('tools').disable_auto_if(meson.is_subproject())
has_egl = host_machine.system() != 'windows'
compression_packages = ['libarchive', 'liblz4', 'liblzma', 'libmspack', 'libzstd', 'zlib']
tools_lack = []
foreach name : ['vulkan', 'json-c', 'libmd'] + (has_egl ? ['egl', 'opengl'] : []) + compression_packages
  tools_lack += dependency(name, required: tools_option).found() ? [] : name
endforeach
tools_lack += cc.has_header('bzlib.h', required: tools_option) ? [] : 'bzip2'
tools_lack += cc.has_header('GL/glcorearb.h', required: tools_option) ? [] : 'GL/glcorearb.h'
tools_lack += find_program('glslangValidator', required: tools_option).found() ? [] : 'glslang'
has_tools = tools_lack == []

tests_option = get_option('tests').disable_auto_if(meson.is_subproject()).require(
  has_tools and has_egl, error_message: 'the tests need the tools, POSIX and EGL')
tests_lack = []
foreach name : ['cmocka', 'lzo2', 'SPIRV-Tools']
  tests_lack += dependency(name, required: tests_option).found() ? [] : name
endforeach
has_tests = tests_lack == []

public_include = include_directories('include')
internal_include = include_directories('include', 'src')

public_headers = files('include/dxspv/assembly.h', 'include/dxspv/context.h',
  'include/dxspv/d3d9.h', 'include/dxspv/dxspv.h', 'include/dxspv/effect.h',
  'include/dxspv/fixed.h', 'include/dxspv/options.h', 'include/dxspv/reflection.h', 'include/dxspv/values.h')

subdir('src/util')
subdir('src/bytecode')
subdir('src/assembly')
subdir('src/effect')
subdir('src/ir')
subdir('src/spirv')
subdir('src/translate')
subdir('src/translate/fixed')
subdir('src/api')
subdir('src/runtime')

library_sources = [util_sources, bytecode_sources, assembly_sources, effect_sources, ir_sources,
  spirv_sources, translate_sources, api_sources, runtime_sources]
library_args = ['-DDXSPV_VERSION="@0@"'.format(meson.project_version())]
# The library fills and reads many small structs, for which these two of gcc's habits cost 5%.
library_args += cc.get_supported_arguments('-fno-tree-slp-vectorize', '-mstringop-strategy=libcall')
library_args += host_machine.system() == 'linux' ? cc.get_supported_arguments('-fno-plt') : []
library_settings = {
  'include_directories': internal_include,
  'dependencies': [libm, spirv_headers],
  'gnu_symbol_visibility': 'hidden',
  'pic': true,
  'build_by_default': false,
}

# The library's stages, which the command and the tests also reach directly.
core_library = static_library('dxspv-core', library_sources,
  c_args: [library_args, '-DDXSPV_BUILDING_LIBRARY'],
  kwargs: library_settings)
core_dep = declare_dependency(link_with: core_library,
  include_directories: internal_include,
  dependencies: [libm, spirv_headers])
text_dep = core_dep

installs_shared = get_option('default_library') != 'static'
installs_static = get_option('default_library') != 'shared'
shared_code = {'link_whole': core_library}
# Optimised as a whole it is 3% faster. -Db_lto would repeat that work for every test.
if cc.get_id() == 'gcc' and host_machine.system() == 'linux' and get_option('optimization') == '3'
  shared_code = {
    'sources': library_sources,
    'c_args': [library_args, '-DDXSPV_BUILDING_LIBRARY', '-flto'],
    'link_args': [library_args, '-flto', '-flto-partition=one'],
    'include_directories': internal_include,
    'gnu_symbol_visibility': 'hidden',
  }
endif
dxspv_library = shared_library('dxspv',
  kwargs: shared_code,
  dependencies: [libm, spirv_headers],
  version: meson.project_version(),
  build_by_default: installs_shared,
  install: installs_shared)
dxspv_dep = declare_dependency(link_with: dxspv_library, include_directories: public_include)
if installs_shared
  meson.override_dependency('dxspv', dxspv_dep, static: false)
endif

if installs_static
  subdir('packaging/static')
  dxspv_archive = static_library('dxspv', sealed_object, dependencies: libm, pic: true, install: true)
  static_dep = declare_dependency(link_with: dxspv_archive, include_directories: public_include)
  meson.override_dependency('dxspv', static_dep, static: true)
  dxspv_dep = installs_shared ? dxspv_dep : static_dep
endif
subdir('packaging')

subdir('src/wrappers')
if has_direct3d
  subdir('tests/direct3d')
  subdir('tests/d3d8')
  subdir('tests/d3d9')
  subdir('bench/draws')
endif
if has_stand_in and is_dll
  subdir('tests/vkd3d/forwarding')
endif

if has_tools
  subdir('src/formats')
  subdir('src/reference')
  subdir('src/harness')
  subdir('src/cli')
  if has_egl
    subdir('samples')
  endif
  if has_tests
    subdir('tests')
    subdir('bench')
  endif
endif

foreach part : [['command', tools_option, tools_lack], ['tests', tests_option, tests_lack]]
  lacks = part[1].disabled() or part[2] == [] ? [] : 'it needs ' + ', '.join(part[2])
  summary(part[0], [part[2] == [], lacks], bool_yn: true, list_sep: ': ')
endforeach
summary({
  'Vulkan runtime': has_vulkan_runtime,
  'OpenGL runtime': has_opengl_runtime,
  'libvkd3d-shader stand-in': has_stand_in,
}, bool_yn: true)
