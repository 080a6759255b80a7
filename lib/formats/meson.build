sources += files(
  'guesses.c', 'input.c', 'job.c', 'output.c', 'plugins.c', 'read.c', 'registry.c', 'write.c',
  'common/blockings.c', 'common/chunks.c', 'common/columns.c', 'common/judge.c', 'common/orders.c',
  'common/rounding.c',
  'staging/commit.c', 'staging/staging.c',
)
