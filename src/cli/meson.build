cli_sources = files(
  'arguments/arguments.c', 'arguments/completion.c', 'arguments/flags.c', 'arguments/grammar.c',
  'arguments/help.c', 'arguments/manual.c', 'arguments/rules.c', 'arguments/vocabulary.c')
cli_sources += files(
  'commands/assembly.c', 'commands/device.c', 'commands/info.c', 'commands/preshading.c',
  'commands/run.c',
  'commands/trace.c', 'commands/translate.c')
cli_sources += files(
  'commands/verify/cases.c', 'commands/verify/conformance.c', 'commands/verify/sweep.c',
  'commands/verify/tally.c', 'commands/verify/verify.c')
cli_sources += files(
  'batch/batch.c', 'batch/conversion.c', 'batch/digests.c', 'batch/file_names.c', 'batch/manifest.c',
  'batch/passes.c', 'batch/pipeline.c', 'batch/pool.c', 'batch/progress.c', 'batch/results.c',
  'batch/sources.c', 'batch/tree.c')
cli_sources += files('input/container.c', 'input/include.c', 'input/input.c')
cli_sources += files(
  'output/effect_json.c', 'output/effect_text.c', 'output/emit.c', 'output/file.c', 'output/json.c',
  'output/message.c', 'output/reflection.c', 'output/table.c')
system = host_machine.system() == 'windows' ? 'windows' : 'posix'
cli_sources += files('batch/isolation_' + system + '.c', 'system/system_' + system + '.c')

json_dep = dependency('json-c', include_type: 'system')
cli_args = ['-D_XOPEN_SOURCE=700']
cli_deps = [core_dep, extract_dep, harness_dep, json_dep,
  dependency('libmd'), dependency('threads')]

# Each of these adds formats to --emit. Distributions ship SPIRV-Tools as static C++ archives.
spirv_tools = dependency('SPIRV-Tools', required: false)
if spirv_tools.found()
  cli_args += '-DHAS_SPIRV_TOOLS'
  cli_deps += [spirv_tools, cc.find_library('stdc++', required: false)]
endif
spirv_cross = dependency('spirv-cross-c-shared', required: false, include_type: 'system')
if spirv_cross.found()
  cli_args += '-DHAS_SPIRV_CROSS'
  cli_deps += spirv_cross
  subdir('source')
endif
if get_option('b_sanitize').contains('address')
  cli_args += '-DHAS_ADDRESS_SANITIZER'
endif

cli_library = static_library('dxspv-cli', cli_sources, c_args: cli_args, dependencies: cli_deps)
cli_dep = declare_dependency(link_with: cli_library, dependencies: cli_deps)
resources = []
if system == 'windows'
  resources = import('windows').compile_resources('system/dxspv.rc',
    depend_files: 'system/dxspv.manifest', include_directories: include_directories('system'))
endif
dxspv_command = executable('dxspv', 'main.c', resources, c_args: cli_args, dependencies: cli_dep,
  link_args: system == 'windows' ? ['-static', '-Wl,--stack,8388608'] : [], install: true)

# The command writes these from its own tables: the file, the arguments and where it goes.
if system == 'posix' and meson.can_run_host_binaries()
  foreach file : [
    ['dxspv.1', ['manual'], get_option('mandir') / 'man1'],
    ['dxspv.bash', ['completion', 'bash'], get_option('datadir') / 'bash-completion/completions'],
    ['_dxspv', ['completion', 'zsh'], get_option('datadir') / 'zsh/site-functions'],
    ['dxspv.fish', ['completion', 'fish'], get_option('datadir') / 'fish/vendor_completions.d'],
  ]
    custom_target(file[0],
      output: file[0],
      command: [dxspv_command, file[1]],
      capture: true,
      install: true,
      install_dir: file[2])
  endforeach
endif
