harness_for_direct3d = files('harness.c')
