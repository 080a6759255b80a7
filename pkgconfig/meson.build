libdl = cc.find_library('dl', required: false).found() ? ['-ldl'] : [] # NetBSD and OpenBSD have none
# Whoever links the archive needs the folders in which LDFLAGS showed us the other libraries.
search_flags = []
foreach flag : get_option('c_link_args')
  search_flags += flag.startswith('-L/') or flag.startswith('-Wl,-rpath,/') ? flag : []
endforeach
static_libs = ' '.join(search_flags + cgns_static_libs + (has_static_metis ? metis_libs : [])
                       + ['-lyaml', '-lz'] + libdl + ['-lm', '-pthread'])

pkgconfig_values = {
  'prefix': get_option('prefix'),
  'libdir': get_option('libdir'),
  'includedir': get_option('includedir'),
  'version': meson.project_version(),
  'mpi_package': mpi_dep.found() ? mpi_package : '',
  'libs': is_shared ? '' : static_libs,
  'private_libs': is_shared ? static_libs : '',
}

foreach name : ['blockmesh'] + (mpi_dep.found() ? ['blockmesh-mpi'] : [])
  configure_file(input: name + '.pc.in', output: name + '.pc', configuration: pkgconfig_values,
                 install_dir: get_option('libdir') / 'pkgconfig')
endforeach

cmake_parts = []
foreach name, is_built : {
  'cgns': cgns_dep.found(),
  'mpi': mpi_dep.found(),
  'fortran': has_fortran,
  'mpi_fortran': mpi_dep.found() and has_fortran,
}
  cmake_parts += is_built ? name : []
endforeach

cmake_values = {
  'version': meson.project_version(),
  'pointer_size': cc.sizeof('void *'),
  'full_libdir': get_option('prefix') / get_option('libdir'),
  'full_includedir': get_option('prefix') / get_option('includedir'),
  'parts': ' '.join(cmake_parts),
  'kinds': ' '.join(is_shared ? 'SHARED' : [], installs_archives ? 'STATIC' : []),
  'soname': soname.format('NAME'),
  'static_libs': static_libs,
  'mpicc': mpi_dep.found() and mpicc.found() ? mpicc.full_path() : '',
  'mpi_includes': mpi_dep.found() ? ';'.join(mpi_includes) : '',
  'mpi_libs': mpi_dep.found() ? ' '.join(mpi_link_args) : '',
}

foreach name : ['blockmesh-config.cmake', 'blockmesh-config-version.cmake']
  configure_file(input: name + '.in', output: name, configuration: cmake_values,
                 format: 'cmake@', install_dir: get_option('libdir') / 'cmake/blockmesh')
endforeach
