sources += files(
  'access.c', 'blocking.c', 'classes.c', 'seal.c',
)
