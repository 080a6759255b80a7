bench_dep = declare_dependency(
  link_with: static_library('bench', 'bench.c', dependencies: samples_dep),
  dependencies: samples_dep,
)

foreach name : [
  'bench_edit', 'bench_metrics',
  'bench_connect', 'bench_halo', 'bench_hierarchy', 'bench_merge', 'bench_plot3d',
  'bench_output', 'bench_solver_meshes', 'bench_split', 'bench_text',
]
  benchmark(name, executable(name, name + '.c', dependencies: bench_dep), env: test_env,
            timeout: 1800, verbose: true)
endforeach

if cgns_dep.found()
  benchmark('bench_cgns', executable('bench_cgns', 'bench_cgns.c', dependencies: [bench_dep, cgns_dep]),
            env: test_env, timeout: 1800, verbose: true)
  benchmark('bench_solutions', executable('bench_solutions', 'bench_solutions.c', dependencies: bench_dep),
            env: test_env, timeout: 1800, verbose: true)
endif

foreach name : [
  'bench_blockmeshdict',
  'bench_conn_n', 'bench_merge_back', 'bench_merge_nasa', 'bench_mesh', 'bench_plot3d_vtk', 'bench_openfoam',
  'bench_tecplot',
]
  benchmark(name, python, args: files(name + '.py'), env: test_env, timeout: 1800, verbose: true)
endforeach

benchmark('bench_walls', python, args: files('bench_walls.py'), env: package_env, timeout: 1800,
          verbose: true)
