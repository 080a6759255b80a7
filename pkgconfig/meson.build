static_libs = ' '.join(cgns_static_libs + (has_static_metis ? ['-lmetis'] : [])
                       + ['-lyaml', '-lz', '-ldl', '-lm', '-pthread'])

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
