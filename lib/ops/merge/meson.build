sources += files(
  'anneal.c', 'assemble.c', 'combine.c', 'conform.c', 'criteria.c', 'cuboid.c', 'dicing.c',
  'graph.c', 'iblank.c', 'merge.c', 'orient.c', 'packing.c', 'replay.c', 'schedule.c', 'seams.c',
  'search.c', 'sheets.c', 'slicer.c',
)
