# What `pip install` of the whole project puts into site-packages.
wheel_python = import('python').find_installation()
site_packages = wheel_python.get_install_dir(pure: false)

# As in an installation, the library finds its plugins beside itself.
native = ['bin/blockmesh', blockmesh, 'lib' / soname.format('blockmesh'), shared_blockmesh]
if cgns_dep.found()
  native += ['lib/blockmesh/cgns.so', cgns_module]
  foreach backend : cgns_backends
    native += ['lib/blockmesh/container' / fs.name(backend.full_path()), backend]
  endforeach
endif
if mpi_dep.found()
  native += ['lib' / soname.format('blockmesh-mpi'), shared_blockmesh_mpi]
endif

custom_target('package',
  output: 'blockmesh',
  command: [wheel_python, files('../stage_wheel.py'), meson.current_source_dir() / 'blockmesh',
            '@OUTPUT@', native],
  build_always_stale: true,
  install: true,
  install_dir: site_packages,
)
wheel_python.install_sources('_blockmesh_command.py', pure: false)
