sources += files(
  'bisect.c', 'build.c', 'graph.c', 'lattice.c', 'level.c', 'moves.c', 'pivot.c', 'rules.c',
  'scout.c', 'search.c', 'shortlist.c', 'split.c', 'task.c',
)
