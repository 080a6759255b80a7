sources += files(
  'abutting.c', 'cells.c', 'check.c', 'contacts.c', 'distinct.c', 'joins.c', 'report.c',
  'cell_reader.c', 'measurer.c', 'orientation.c', 'shape.c', 'tally.c',
)
