sources += files(
  'connect.c', 'finder.c', 'keys.c', 'marks.c', 'match.c', 'rebuild.c', 'seeds.c', 'settle.c',
  'sheets.c', 'twins.c',
)
