if not has_stand_in
  subdir_done()
endif

subdir('forwarding')
foreach kind, path : {'fake': fake_original.full_path(), 'none': ''}
  test('vkd3d_forwarding to ' + kind, forwarding_program, args: kind, depends: fake_original,
    env: {'DXSPV_VKD3D_ORIGINAL': path}, suite: 'vkd3d')
endforeach

stand_in_tests = {}
foreach name, arguments : {'structures': [], 'drawing': 'vulkan'}
  program = executable('vkd3d_' + name, name + '.c', dependencies: [assemble_dep, stand_in_dep])
  stand_in_tests += {name: program}
  test('vkd3d_' + name, program, args: arguments, env: test_env, suite: 'vkd3d', timeout: 120)
endforeach

# The rest compare with Debian's release 1.2, and see the stand-in through that release's header.
vkd3d_shader_dep = dependency('libvkd3d-shader', required: false)
if not vkd3d_shader_dep.found()
  subdir_done()
endif
vkd3d_headers_dep = vkd3d_shader_dep.partial_dependency(compile_args: true, includes: true).as_system()
stand_in_env = environment({
  'DXSPV_CORPUS': corpus_path,
  'STAND_IN': stand_in_library.full_path(),
  'STOCK_LIBRARY': vkd3d_shader_dep.get_variable('libdir') / 'libvkd3d-shader.so.1',
  'VKD3D_SHADER_DEBUG': 'none'})

if vkd3d_shader_dep.version().version_compare('< 1.3')
  test('vkd3d_forwarding to the system', forwarding_program, args: 'older', suite: 'vkd3d')
endif
foreach name : ['compile', 'root_signatures', 'scan']
  test('vkd3d_' + name,
    executable('vkd3d_' + name, name + '.c', 'libraries.c',
      dependencies: [fixture_dep, vkd3d_headers_dep, cc.find_library('dl', required: false)]),
    depends: stand_in_library, env: stand_in_env, suite: 'vkd3d', timeout: 120)
endforeach

# Debian's programs lack the sanitizers' runtime, so they cannot load a library that needs it.
if get_option('b_sanitize') != 'none'
  subdir_done()
endif

test('vkd3d_demos', find_program('demos.sh'), args: stand_in_folder,
  depends: stand_in_library, suite: 'vkd3d', timeout: 300)
test('vkd3d_compiler', find_program('compiler.sh'), args: [dxspv_command, stand_in_folder],
  depends: stand_in_library, env: stand_in_env, suite: 'vkd3d', timeout: 600)
