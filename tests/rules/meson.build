rules_tests = {}
foreach name : ['descriptors', 'values', 'raster', 'modules']
  program = executable(name + '_test', name + '_test.c', dependencies: assemble_dep)
  rules_tests += {name: program}
  foreach backend : ['vulkan', 'opengl']
    test(name + ' on ' + backend, program, args: backend, env: test_env, suite: 'rules',
      timeout: 120)
  endforeach
endforeach
