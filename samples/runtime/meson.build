# These see only the public headers and the shared library.
vulkan_host_dep = declare_dependency(sources: files('vulkan_host.c', 'vulkan_program.c', 'game.c'),
  include_directories: '.',
  dependencies: [dxspv_dep, dependency('vulkan'), keep_drivers_dep])
runtime_samples = [
  executable('translate', 'translate.c', dependencies: dxspv_dep),
  executable('vulkan-draw', 'vulkan_draw.c', dependencies: vulkan_host_dep),
  executable('opengl-draw', 'opengl_draw.c', 'game.c',
    dependencies: [dxspv_dep, dependency('egl'), dependency('opengl')]),
  executable('heap-draw', 'heap_draw.c', dependencies: vulkan_host_dep),
]
runtime_sample_shaders = files('triangle.vsh', 'triangle.psh', 'heap.vsh', 'heap.psh')
