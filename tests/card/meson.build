# Wine loads these beside the Direct3D tests, in their size. on.sh puts a command under one.
foreach bits : host_machine.cpu_family() == 'x86_64' ? ['32', '64'] : []
  shared_module('card' + bits, 'abilities.c', 'layer.c', 'memory.c', 'work.c',
    c_args: ['-m' + bits, '-D_POSIX_C_SOURCE=200809L'],
    link_args: '-m' + bits,
    gnu_symbol_visibility: 'hidden',
    dependencies: dependency('threads'),
    build_by_default: false)
  configure_file(input: 'manifest.json.in', output: 'card@0@.json'.format(bits),
    configuration: {'bits': bits})
endforeach
