sources += files(
  'choice.c', 'distance.c', 'face.c', 'images.c', 'motions.c', 'search.c', 'symmetry.c', 'tree.c',
  'twins.c', 'walls.c',
)
