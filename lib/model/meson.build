sources += files(
  'attachment.c', 'block.c', 'boundary.c', 'connection.c', 'hexa.c', 'hexa_numbers.c', 'model.c',
  'superblock.c',
  'conditions/kind.c', 'conditions/kind_guess.c', 'conditions/stated_ids.c',
  'geometry/motion.c', 'geometry/placement.c', 'geometry/screw.c', 'geometry/unit.c',
)
subdir('blocking')
subdir('builder')
subdir('derive')
subdir('hierarchy')
subdir('solution')
subdir('source')
