cli_sources += files('compile.c', 'constants.c', 'metal.c', 'resources.c')
