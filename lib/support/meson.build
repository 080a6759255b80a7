sources += files(
  'context.c', 'deflate.c', 'encoding.c', 'error.c', 'file.c', 'gzip.c', 'hash.c', 'memory.c',
  'numbers.c', 'numbers_chunk.c', 'parallel.c', 'sink.c', 'sized.c', 'text.c', 'text_window.c',
  'version.c', 'words.c', 'yaml_tree.c', 'yaml_values.c',
)
