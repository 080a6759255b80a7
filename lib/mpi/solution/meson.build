mpi_sources += files('arrays.c', 'gather.c', 'holes.c', 'match.c', 'read.c', 'write.c')
