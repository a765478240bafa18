harness_sources += files('calls.c', 'context.c', 'program.c', 'resources.c', 'run.c')
harness_dependencies += dependency('egl').partial_dependency(compile_args: true)
