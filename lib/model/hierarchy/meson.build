sources += files(
  'box_source.c', 'build.c', 'donors.c', 'faults.c', 'hierarchy.c', 'lattice.c', 'locate.c',
  'patches.c', 'queries.c', 'remainder.c',
)
