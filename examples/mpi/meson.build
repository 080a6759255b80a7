if mpi_dep.found()
  heat = executable('heat', 'heat.c', 'pipe.c', 'solve.c',
                    build_by_default: check_dep.found(),
                    dependencies: [blockmesh_mpi_dep, cc.find_library('m', required: false)])
endif
