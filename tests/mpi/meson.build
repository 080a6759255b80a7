if not mpi_dep.found()
  subdir_done()
endif

mpi_programs = [heat, shared_module('yield', 'yield.c', name_prefix: '', dependencies: dependency('dl'))]
foreach name : ['calls', 'ghosts', 'peak', 'results', 'time_results']
  mpi_programs += executable(name, name + '.c', 'expect.c',
                             dependencies: [blockmesh_mpi_dep, cc.find_library('m', required: false)])
endforeach

mpi_programs += executable('allocation', 'allocation.c', 'expect.c',
                           link_with: static_blockmesh_mpi, dependencies: [internal_dep, mpi_dep],
                           link_args: '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc')

alias_target('mpi_programs', mpi_programs, blockmesh)

foreach name : ['calls', 'heat', 'python', 'results']
  test('mpi_' + name, python, args: files('test_' + name + '.py'), env: test_env,
       depends: mpi_programs, suite: 'mpi', timeout: 900)
endforeach
test('mpi_corpus', python, args: files('test_corpus.py'), env: test_env, depends: mpi_programs,
     suite: ['mpi', 'corpus'], timeout: 1800)
benchmark('bench_mpi_memory', python, args: files('bench_memory.py'), env: test_env,
          depends: mpi_programs, timeout: 1800, verbose: true)
benchmark('bench_mpi_text_memory', python, args: files('bench_text_memory.py'), env: test_env,
          depends: mpi_programs, timeout: 1800, verbose: true)
benchmark('bench_mpi_results', python, args: files('bench_results.py'), env: test_env,
          depends: mpi_programs, timeout: 1800, verbose: true)
