bindings_env = test_env + {
  'PYTHONPATH': ':'.join([
    meson.project_source_root() / 'tests/support',
    meson.project_source_root() / 'tests/mpi',
    meson.project_source_root() / 'bindings',
    meson.project_source_root() / 'bindings/python',
  ]),
}

foreach name : ['python_metrics', 'python_walls',
                'declarations', 'installed', 'python', 'python_building', 'python_safety',
                'python_edit', 'python_names', 'python_pickle', 'python_solutions']
  test('bindings_' + name, python, args: files('test_' + name + '.py'), env: bindings_env,
       suite: 'bindings', timeout: 900)
endforeach

if not has_fortran
  subdir_done()
endif

# The tests compare reals that are exact, and hold their checks in one expression.
fortran_test_args = fortran_args + meson.get_compiler('fortran').get_supported_arguments(
  '-fcheck=bounds,pointer', '-Wno-compare-reals', '-Wno-function-elimination')
expectations = static_library('expectations', 'expectations.f90', fortran_args: fortran_test_args,
                              dependencies: fortran_deps['blockmesh-fortran'])

foreach name : ['metrics', 'walls',
                'edit', 'model', 'lookups', 'blocking', 'building', 'halo', 'safety', 'solutions',
                'messages', 'weld']
  program = executable('fortran_' + name, 'test_' + name + '.f90', fortran_args: fortran_test_args,
                       link_with: expectations, dependencies: fortran_deps['blockmesh-fortran'])
  test('bindings_fortran_' + name, program, suite: 'bindings', timeout: 300, env: test_env)
endforeach
