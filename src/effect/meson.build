effect_sources = files('effect.c', 'evaluate.c', 'feeds.c', 'fx2.c', 'fx4.c', 'machine.c',
  'parameters.c', 'preshader.c', 'reader.c', 'states.c')
