foreach name : ['search']
  test('formats ' + name,
    executable('test-' + name, name + '.c', 'finds.c', dependencies: [fixture_dep, extract_dep]),
    env: test_env, suite: 'formats', timeout: 120)
endforeach
