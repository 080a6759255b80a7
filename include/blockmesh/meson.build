public_headers = files(
  'block.h', 'blocking.h', 'blockmesh.h', 'boundary.h', 'builder.h', 'check.h', 'conditions.h',
  'connect.h', 'connection.h', 'context.h', 'error.h', 'halo.h', 'hexa.h', 'hierarchy.h', 'index.h',
  'io.h', 'kind.h', 'measures.h', 'metrics.h',
  'merge.h', 'mesh.h', 'model.h', 'motion.h', 'plugin.h', 'points.h', 'pwgm.h', 'source.h',
  'edit.h', 'solution.h', 'walls.h',
  'split.h', 'superblock.h', 'transport.h', 'types.h', 'version.h', 'weld.h', 'extrude.h',
)
if not is_wheel
  install_headers(public_headers, subdir: 'blockmesh')
endif

mpi_header = files('mpi.h')
