sources += files('measure.c', 'values.c')
