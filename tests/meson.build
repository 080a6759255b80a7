if not check_dep.found()
  subdir_done()
endif

# Debian's own interpreter comes first, because it is the one that sees Debian's numpy and VTK.
python = find_program('/usr/bin/python3', 'python3')

test_env = {
  'BLOCKMESH': blockmesh.full_path(),
  'BLOCKMESH_SOURCE': meson.project_source_root(),
  'BLOCKMESH_BUILD': meson.project_build_root(),
  'BLOCKMESH_SANITIZED': get_option('b_sanitize') == 'none' ? '0' : '1',
  'BLOCKMESH_MPICC': mpi_dep.found() and mpicc.found() ? mpicc.full_path() : 'mpicc',
  'PYTHONPATH': meson.current_source_dir() / 'support',
  'PYTHONDONTWRITEBYTECODE': '1',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1:exitcode=99',
  'ASAN_OPTIONS': 'allocator_may_return_null=1:exitcode=99',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions="@0@"'.format(
    meson.current_source_dir() / 'support/foreign_leaks.txt'),
}

# For those that use the Python package.
package_env = test_env + {'PYTHONPATH': ':'.join([
  meson.project_source_root() / 'tests/support',
  meson.project_source_root() / 'tests/bindings',
  meson.project_source_root() / 'bindings/python',
])}

# A sanitized process is slow to fork and to end, so tests share one unless they change its state.
one_process = get_option('b_sanitize') == 'none' ? {} : {'CK_FORK': 'no'}

samples_dep = declare_dependency(
  link_with: static_library('samples', 'support/sample_box.c', 'support/scratch.c',
                            dependencies: internal_dep),
  include_directories: 'support',
  dependencies: internal_dep,
)

testing_dep = declare_dependency(
  link_with: static_library('testing',
    'support/comparison.c', 'support/files.c', 'support/main.c', 'support/sample_hierarchy.c',
    'support/validity.c', 'support/sample_lattice.c', 'support/weld_validity.c',
    'support/sample_fields.c', 'support/ranks.c',
    dependencies: [samples_dep, check_dep],
  ),
  # Check's own macros narrow their arguments.
  compile_args: cc.get_supported_arguments('-Wno-conversion', '-Wno-gnu-zero-variadic-macro-arguments'),
  dependencies: [samples_dep, check_dep],
)

subdir('unit')
subdir('abi')
subdir('cli')
subdir('corpus')
subdir('fuzz')
subdir('install')
subdir('bindings')
subdir('bench')
subdir('mpi')
