wrapper_sources += files(
  'batch.c', 'descriptors.c', 'draw.c', 'gpu.c', 'image.c', 'loader.c', 'memory.c', 'pass.c',
  'query.c', 'ring.c', 'sampler.c', 'transfer.c', 'window.c',
  'pipeline/build.c', 'pipeline/cache.c', 'pipeline/history.c', 'pipeline/shader.c',
  'pipeline/wrapping.c')
