sources += files(
  'blockings.c', 'chunks.c', 'commit.c', 'guesses.c', 'input.c', 'job.c', 'judge.c', 'orders.c',
  'columns.c', 'output.c', 'plugins.c', 'read.c', 'registry.c', 'rounding.c', 'staging.c',
  'write.c',
)
