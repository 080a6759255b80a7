sources += files(
  'piece.c', 'vtk.c',
)
