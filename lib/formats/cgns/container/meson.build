# The module's backends. load.c tells why each is a shared object of its own.
cgns_backends = []
backend_flag = '-Wl,--version-script=' + meson.current_source_dir() / 'backend.map'
foreach name, parts : {'hdf5': [hdf5_sources, hdf5], 'adf': [adf_sources, libcgns]}
  cgns_backends += shared_module(name, parts[0],
    name_prefix: '',
    name_suffix: 'so',
    include_directories: private_includes,
    dependencies: parts[1],
    link_args: has_version_scripts ? [backend_flag] + no_undefined : [],
    link_depends: 'backend.map',
    install: not is_wheel,
    install_dir: get_option('libdir') / 'blockmesh/container',
  )
endforeach
