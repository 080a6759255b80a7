sources += files('distances.c', 'measure.c', 'values.c')
