sources += files(
  'boundary.c', 'metrics.c', 'poles.c', 'reference.c', 'rows.c', 'surfaces.c',
)
