sources += files(
  'notation.c', 'range.c', 'range_tree.c', 'tiling.c', 'transform.c',
)
