mpi_dep = dependency('', required: false)
