sources += files(
  'conditions.c', 'rule.c', 'zone.c',
)
