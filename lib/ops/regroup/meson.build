sources += files(
  'fuse.c', 'patches.c', 'regroup.c', 'seams.c',
)
