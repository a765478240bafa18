foreach script : ['usage', 'convert', 'text', 'batch', 'containers', 'device', 'corpus']
  test('cli ' + script, find_program(script + '.sh'), args: dxspv_command, env: test_env,
    suite: script == 'batch' ? ['cli', 'threads'] : 'cli', timeout: 600)
endforeach
foreach name : ['tally', 'glsl', 'isolation']
  test('cli ' + name, executable('test-' + name, name + '.c',
      dependencies: [support_dep, cli_dep, dependency('opengl')]),
    env: test_env, suite: 'cli', timeout: 120)
endforeach
foreach script : ['effects', 'source']
  test('cli ' + script, find_program(script + '.sh'), args: [dxspv_command, effect_writer],
    env: test_env, suite: 'cli', timeout: 600)
endforeach
