sources += files(
  'choice.c', 'connectivity.c', 'frame.c', 'header.c', 'layout.c', 'map_files.c', 'nmf_build.c',
  'nmf_match.c', 'nmf_notes.c', 'nmf_parse.c', 'nmf_write.c', 'paths.c', 'plot3d.c', 'probe.c',
  'output.c', 'read_binary.c', 'read_text.c', 'records.c', 'slots.c', 'write_grid.c',
)

subdir('inp')
subdir('solution')
