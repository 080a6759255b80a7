sources += files(
  'choice.c', 'face.c', 'images.c', 'motions.c', 'positions.c', 'query.c', 'search.c', 'sites.c',
  'symmetry.c', 'tree.c', 'twins.c', 'walls.c',
)
