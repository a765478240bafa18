assemble_dep = declare_dependency(
  link_with: static_library('assemble', 'assemble.c', 'jobs.c', 'fake_vulkan.c',
    dependencies: [support_dep, harness_dep, text_dep]),
  dependencies: [support_dep, harness_dep, text_dep, dependency('egl')])

foreach name : ['register', 'd3d9_runtime', 'vulkan_runtime', 'opengl_runtime', 'cache']
  test(name, executable(name + '_test', name + '_test.c', dependencies: assemble_dep),
    env: test_env, suite: name == 'vulkan_runtime' ? ['harness', 'threads'] : 'harness',
    timeout: 120)
endforeach

foreach name : ['d3d9_jobs', 'd3d11_jobs']
  program = executable(name + '_test', name + '_test.c', dependencies: assemble_dep)
  foreach backend : ['vulkan', 'opengl']
    test(name + ' on ' + backend, program, args: backend, env: test_env, suite: 'harness', timeout: 120)
  endforeach
endforeach

test('runtime samples', executable('samples_test', 'samples_test.c', dependencies: assemble_dep),
  args: [runtime_samples, runtime_sample_shaders], env: test_env, suite: 'harness', timeout: 120)

test('lesser device', executable('lesser_device_test', 'lesser_device_test.c',
    dependencies: [assemble_dep, cli_dep]),
  env: test_env, suite: 'harness', timeout: 120)
