util_sources = files('allocator.c', 'arena.c', 'sized.c', 'task.c')
