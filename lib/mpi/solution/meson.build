mpi_sources += files('arrays.c', 'gather.c', 'match.c', 'open.c', 'read.c', 'slots.c', 'write.c')
