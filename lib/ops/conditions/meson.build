sources += files(
  'conditions.c', 'rule.c', 'space.c', 'warnings.c',
)
