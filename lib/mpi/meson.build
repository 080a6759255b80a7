mpi_dep = dependency('mpi', language: 'c', required: get_option('mpi'), include_type: 'system')
mpi_package = ''
if not mpi_dep.found()
  subdir_done()
endif

# What blockmesh-mpi.pc requires. Where MPI has no such file, its compiler wrapper brings the flags.
foreach name : ['mpi-c', 'ompi-c', 'mpich']
  if mpi_package == '' and dependency(name, method: 'pkg-config', required: false).found()
    mpi_package = name
  endif
endforeach

install_headers(mpi_header, subdir: 'blockmesh')
mpi_sources = files('collective.c', 'exchange.c', 'read.c')

static_blockmesh_mpi = static_library('blockmesh-mpi', mpi_sources,
  include_directories: public_includes,
  dependencies: mpi_dep,
  gnu_symbol_visibility: 'hidden',
  pic: true,
  install: get_option('default_library') != 'shared',
)

if is_shared
  shared_blockmesh_mpi = shared_library('blockmesh-mpi',
    objects: static_blockmesh_mpi.extract_all_objects(recursive: false),
    dependencies: [blockmesh_dep, mpi_dep],
    link_args: '-Wl,--version-script=' + meson.current_source_dir() / 'blockmesh-mpi.map',
    link_depends: files('blockmesh-mpi.map'),
    version: '1.0.0',
    install: true,
    install_rpath: '$ORIGIN',
  )
endif

blockmesh_mpi_dep = declare_dependency(
  link_with: is_shared ? shared_blockmesh_mpi : static_blockmesh_mpi,
  dependencies: [blockmesh_dep, mpi_dep],
  version: meson.project_version(),
)
meson.override_dependency('blockmesh-mpi', blockmesh_mpi_dep)
