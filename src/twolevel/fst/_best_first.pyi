# Only other kernels call this one: see _best_first.pxd.
