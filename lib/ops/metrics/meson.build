sources += files('boundary.c', 'metrics.c', 'reference.c', 'solids.c', 'surfaces.c')
