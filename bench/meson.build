executable('dxspv-bench-variants', 'variants.c', dependencies: [core_dep, support_dep])

peer_deps = [
  dependency('mojoshader', required: false, include_type: 'system'),
  dependency('libvkd3d-shader', required: false, include_type: 'system'),
]
if not (peer_deps[0].found() and peer_deps[1].found() and spirv_cross.found()
        and cc.has_function('__libc_malloc'))
  message('The benchmark needs MojoShader, libvkd3d-shader, SPIRV-Cross and glibc: leaving it out.')
  subdir_done()
endif

# The shared library comes first, so that what is timed is what a host would load.
bench_deps = [dxspv_dep, core_dep, support_dep, peer_deps, dependency('threads')]
bench_library = static_library('bench', 'translators.c', 'workload.c', dependencies: bench_deps)

memory_program = executable('dxspv-bench-memory', 'heap.c', 'memory.c',
  link_with: bench_library,
  dependencies: bench_deps,
  build_by_default: get_option('b_sanitize') == 'none')

executable('dxspv-bench',
  'code.c', 'driver.c', 'facts.c', 'generate.c', 'guards.c', 'layout.c', 'main.c', 'partner.c',
  'pipelines.c', 'scaling.c', 'speed.c', 'threads.c',
  c_args: ['-DMEMORY_PROGRAM="@0@"'.format(memory_program.full_path()),
    '-DON_DRIVER_SCRIPT="@0@"'.format(meson.project_source_root() / 'tests/drivers/on.sh')],
  link_with: bench_library,
  dependencies: [bench_deps, text_dep, harness_dep, spirv_cross, dependency('vulkan')])
