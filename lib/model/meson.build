sources += files(
  'attachment.c', 'block.c', 'boundary.c', 'builder.c', 'builder_hexas.c', 'builder_patches.c',
  'connection.c', 'derive.c', 'face_claims.c', 'finish_overlaps.c', 'finish_pairing.c',
  'finish_patches.c', 'hexa.c', 'hexa_numbers.c', 'intern.c', 'layer.c', 'load.c', 'model.c',
  'motion.c', 'points.c', 'pole.c', 'slab.c', 'source.c', 'source_cartesian.c', 'source_file.c',
  'source_memory.c', 'source_parts.c', 'strided.c', 'superblock.c',
)
