ir_sources = files('builder.c', 'check.c', 'facts.c', 'flow.c', 'fold.c', 'image.c', 'lanes.c',
  'merge.c', 'sweep.c')
