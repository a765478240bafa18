util_sources = files('allocator.c', 'arena.c', 'float_mode.c', 'sized.c', 'task.c')
