# Tests of other folders, on the drivers that on.sh unpacks.
on_driver = find_program('on.sh')
behaviour_folder = meson.project_source_root() / 'tests/behaviour'
compare = [long_run.full_path(), meson.project_build_root()]
verify = [dxspv_command, 'verify', '--validate', '--stride', '4099']
device_tests = [meson.project_source_root() / 'tests/cli/device.sh', dxspv_command]

runs = {
  'lavapipe': {
    'behaviour sm1': [behaviour, behaviour_folder / 'sm1'],
    'behaviour sm4': [behaviour, behaviour_folder / 'sm4'],
    'differential corpus': [compare, '--count', '7', 'corpus'],
    # Some faults show only with LLVM's optimiser, which long-run.sh turns off.
    'differential optimised': [differential, '--seed', '1000', '--count', '23', 'corpus'],
    'differential sm1': [compare, '--small', '--count', '1000', 'sm1'],
    'differential sm4': [compare, '--small', '--count', '1000', 'sm4'],
    'faults': [differential, 'faults'],
    'corpus targets': [corpus_test, 'targets'],
    'corpus options': [corpus_test, 'options'],
    'corpus pipelines': [corpus_test, 'pipelines'],
    'corpus chosen': [corpus_test, 'chosen'],
    'descriptor heaps': [rules_tests['descriptors'], 'vulkan'],
    'cli device': device_tests,
    'verify': [verify, '--promise', 'device'],
  },
  'swiftshader': {
    'behaviour sm1': [behaviour, '--lesser', behaviour_folder / 'sm1'],
    'behaviour sm4': [behaviour, '--lesser', behaviour_folder / 'sm4'],
    'corpus chosen': [corpus_test, 'chosen'],
    'verify': verify,
    'verify with promises': [verify, '--promise', 'device'],
  },
}
if has_stand_in
  runs += {'lavapipe': runs['lavapipe'] + {'stand-in': [stand_in_tests['drawing'], 'vulkan']}}
endif
foreach driver, commands : runs
  foreach name, command : commands
    test(name + ' on ' + driver, on_driver, args: [driver, command],
      depends: differential, env: test_env, suite: 'drivers', timeout: 1200)
  endforeach
endforeach
