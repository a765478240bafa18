api_sources = files('assembly.c', 'context.c', 'feature_table.c', 'fixed.c', 'link.c',
  'measure.c', 'options.c', 'shader.c', 'translate.c')
