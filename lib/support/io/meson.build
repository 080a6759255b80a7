sources += files(
  'deflate.c', 'file.c', 'gzip.c', 'inflater.c', 'path.c', 'rights.c', 'scratch.c', 'sink.c',
)
