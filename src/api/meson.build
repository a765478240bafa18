api_sources = files('context.c', 'feature_table.c', 'fixed.c', 'measure.c', 'options.c',
  'shader.c', 'translate.c')
