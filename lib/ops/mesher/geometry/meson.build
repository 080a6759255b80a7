sources += files(
  'geometry.c', 'project.c', 'spline.c', 'tree.c', 'trim.c',
)
