png_dep = dependency('libpng', required: false, include_type: 'system')
if png_dep.found()
  executable('dxspv-demo', 'demo.c', dependencies: [vulkan_host_dep, png_dep, libm])
endif
