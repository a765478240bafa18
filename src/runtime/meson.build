runtime_sources = files('d3d9.c')
runtime_headers = files('../../include/dxspv/runtime.h')

# Each API needs only its headers, and is left out where they are missing.
has_vulkan_runtime = cc.has_header('vulkan/vulkan_core.h', required: has_tools)
has_opengl_runtime = cc.has_header('GL/glcorearb.h')
if has_vulkan_runtime
  runtime_sources += files('store_key.c', 'vulkan.c', 'vulkan_cache.c', 'vulkan_check.c',
    'vulkan_choice.c', 'vulkan_features.c', 'vulkan_layout.c', 'vulkan_store.c')
  runtime_sources += files(host_machine.system() == 'windows' ? 'system_windows.c' : 'system_posix.c')
  runtime_headers += files('../../include/dxspv/vulkan.h')
endif
if has_opengl_runtime
  runtime_sources += files('opengl.c')
  runtime_headers += files('../../include/dxspv/opengl.h')
endif
