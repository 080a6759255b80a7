if mpi_dep.found()
  heat = executable('heat', 'heat.c', 'pipe.c', 'solve.c', 'zone.c',
                    dependencies: [blockmesh_mpi_dep, cc.find_library('m', required: false)])
endif
