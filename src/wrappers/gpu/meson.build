wrapper_sources += files('batch.c', 'gpu.c', 'loader.c', 'memory.c', 'occlusion.c', 'pass.c')
