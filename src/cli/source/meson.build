cli_sources += files('compile.c', 'constants.c', 'mending.c', 'metal.c', 'resources.c',
                     'varyings.c', 'versions.c')
