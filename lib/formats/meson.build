sources += files(
  'blockings.c', 'job.c', 'plugins.c', 'read.c', 'registry.c', 'staging.c', 'write.c',
)
