sources += files(
  'derive.c', 'fuse.c', 'iblank.c', 'load.c', 'measures.c', 'patches.c', 'seams.c',
  'solutions.c', 'unsplit.c', 'value_seams.c', 'with_attachments.c',
)
sources += files('layout.c', 'layout_solutions.c')
sources += files('resample.c', 'resample_arrays.c', 'resample_solutions.c', 'turning.c')
