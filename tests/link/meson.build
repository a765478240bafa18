link_dep = declare_dependency(
  link_with: static_library('matching', 'matching.c', dependencies: assemble_dep),
  dependencies: assemble_dep)

test('link', executable('link_test', 'link_test.c', dependencies: link_dep),
  env: test_env, suite: 'link', timeout: 120)

pipelines_test = executable('pipelines_test', 'pipelines_test.c', 'sides.c', 'stages.c',
  dependencies: link_dep)
foreach backend : ['vulkan', 'opengl', 'cpu']
  test('random pipelines on ' + backend, pipelines_test, args: backend, env: test_env,
    suite: 'link', timeout: 300)
endforeach
