sources += files(
  'catalog.c', 'companions.c', 'conn_n_read.c', 'conn_n_write.c', 'conn_read.c', 'conn_write.c',
  'fields.c', 'fit.c', 'grid_read.c', 'grid_write.c', 'gridpro.c', 'notes.c', 'numbering.c',
  'numbering_properties.c', 'open.c', 'probe.c', 'pty_read.c', 'save.c', 'topology.c',
)
