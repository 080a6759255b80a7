# -frecursive keeps local arrays off static storage, so that threads may share the module.
fortran_args = meson.get_compiler('fortran').get_supported_arguments('-std=f2003', '-frecursive')
fortran_module_dir = get_option('libdir') / 'blockmesh-fortran'

fortran_parts = {
  'blockmesh': {
    'package': 'blockmesh-fortran',
    'description': 'The Fortran module of libblockmesh',
    'requires': ['blockmesh'],
    'sources': files(
      'block.f90', 'blockmesh.f90', 'builder.f90', 'c.f90', 'check.f90', 'constants.f90',
      'context.f90', 'error.f90', 'field.f90', 'halo.f90', 'handles.f90', 'hexa.f90',
      'hierarchy.f90', 'index.f90', 'io.f90', 'layout.f90', 'life.c', 'model.f90', 'operations.f90',
      'options.f90', 'patches.f90', 'points.f90', 'source.f90', 'text.f90', 'values.f90',
      'edit.f90', 'metrics.f90',
      'renumber.c', 'solution.f90', 'walls.f90', 'weld.f90',
    ),
  },
}
if mpi_dep.found()
  fortran_parts += {
    'blockmesh_mpi': {
      'package': 'blockmesh-mpi-fortran',
      'description': 'The Fortran module of libblockmesh-mpi',
      'requires': ['blockmesh-fortran', 'blockmesh-mpi'],
      'sources': files('mpi.f90'),
    },
  }
endif

fortran_deps = {'blockmesh': blockmesh_dep}
if mpi_dep.found()
  # Without the flags for compiling C.
  fortran_deps += {
    'blockmesh-mpi': blockmesh_mpi_dep.partial_dependency(links: true, link_args: true),
  }
endif

foreach module, part : fortran_parts
  needed = []
  foreach name : part['requires']
    needed += fortran_deps[name]
  endforeach

  archive = static_library(part['package'], part['sources'],
    fortran_args: fortran_args,
    dependencies: needed,
    pic: true,
    install: installs_archives,
  )
  linked = archive
  if is_shared
    linked = shared_library(part['package'],
      objects: archive.extract_all_objects(recursive: false),
      dependencies: needed + dependency('threads'),
      link_language: 'fortran',
      version: meson.project_version(),
      install: true,
      install_rpath: origin,
    )
  endif

  # Meson leaves the modules among the archive's objects, and installs none by itself.
  module_file = custom_target(module + '.mod', output: module + '.mod', input: archive,
    command: ['cp', archive.full_path() + '.p' / module + '.mod', '@OUTPUT@'],
    install: true,
    install_dir: fortran_module_dir,
  )

  fortran_deps += {part['package']: declare_dependency(
    link_with: linked,
    sources: module_file,
    include_directories: archive.private_dir_include(),
    dependencies: needed,
    version: meson.project_version(),
  )}
  meson.override_dependency(part['package'], fortran_deps[part['package']])

  exact = ' = ' + meson.project_version() + ' '
  configure_file(input: 'package.pc.in', output: part['package'] + '.pc',
    configuration: {
      'prefix': get_option('prefix'),
      'libdir': get_option('libdir'),
      'name': part['package'],
      'description': part['description'],
      'version': meson.project_version(),
      'requires': (exact.join(part['requires']) + exact).strip(),
    },
    install_dir: get_option('libdir') / 'pkgconfig',
  )
endforeach
