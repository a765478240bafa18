api_sources = files('assembly.c', 'context.c', 'effect.c', 'feature_table.c', 'fixed.c', 'link.c',
  'measure.c', 'options.c', 'shader.c', 'translate.c')
