# The flags come from MPI's own compiler wrapper. Meson's search would take Open MPI wherever that
# is installed, whatever MPICC says, and so is left for where there is no wrapper.
mpi_wanted = get_option('mpi')
mpi_dep = dependency('', required: false)
mpi_package = ''
if mpi_wanted.disabled()
  subdir_done()
endif

chosen = run_command('sh', files('wrapper.sh'), meson.current_build_dir(), check: true).stdout().strip()
mpicc = find_program(chosen != '' ? chosen : 'mpicc', required: chosen != '')
mpi_link_args = []
mpi_includes = []
if mpicc.found() and (chosen != '' or not meson.is_cross_build())
  foreach flag : run_command(mpicc, '-show', check: false).stdout().split()
    flag = flag.replace('"', '')
    is_for_linker = mpi_link_args.length() > 0 and mpi_link_args[-1] == '-Xlinker'
    if flag.startswith('-I')
      mpi_includes += flag.substring(2)
    elif flag.startswith('-L') or flag.startswith('-l') or flag.startswith('-Wl,')
      mpi_link_args += flag
    elif flag == '-pthread' or flag == '-Xlinker' or is_for_linker
      mpi_link_args += flag
    endif
  endforeach
endif

if mpi_link_args.length() > 0
  mpi_compile_args = []
  foreach folder : mpi_includes
    mpi_compile_args += folder == '/usr/include' ? [] : ['-isystem' + folder]
  endforeach
  mpi_dep = declare_dependency(compile_args: mpi_compile_args, link_args: mpi_link_args)
  if not cc.has_function('MPI_Init', prefix: '#include <mpi.h>', dependencies: mpi_dep)
    mpi_dep = dependency('', required: false)
  endif
endif
if not mpi_dep.found()
  assert(chosen == '', 'MPICC is @0@, but `@0@ -show` gives no flags that work'.format(chosen))
  mpi_dep = dependency('mpi', language: 'c', required: mpi_wanted, include_type: 'system')
endif
if not mpi_dep.found()
  subdir_done()
endif

# What blockmesh-mpi.pc requires. Where this MPI has no such file, its wrapper brings the flags.
foreach name : ['mpi-c', 'mpich', 'ompi-c']
  package = dependency(name, method: 'pkg-config', required: false)
  if package.found() and package.get_variable('includedir', default_value: '') in mpi_includes
    mpi_package = name
  endif
endforeach

if not is_wheel
  install_headers(mpi_header, subdir: 'blockmesh')
endif
mpi_sources = files('collective.c', 'exchange.c', 'read.c')
subdir('solution')

static_blockmesh_mpi = static_library('blockmesh-mpi', mpi_sources,
  include_directories: public_includes,
  dependencies: mpi_dep,
  gnu_symbol_visibility: 'hidden',
  pic: true,
  install: installs_archives,
  build_by_default: installs_archives,
)

if is_shared
  script_flag = '-Wl,--version-script=' + meson.current_source_dir() / 'blockmesh-mpi.map'
  shared_blockmesh_mpi = shared_library('blockmesh-mpi',
    objects: static_blockmesh_mpi.extract_all_objects(recursive: false),
    dependencies: [blockmesh_dep, mpi_dep],
    link_args: has_version_scripts ? script_flag : [],
    link_depends: files('blockmesh-mpi.map'),
    version: meson.project_version(),
    install: not is_wheel,
    install_rpath: origin,
  )
endif

blockmesh_mpi_dep = declare_dependency(
  link_with: is_shared ? shared_blockmesh_mpi : static_blockmesh_mpi,
  dependencies: [blockmesh_dep, mpi_dep],
  version: meson.project_version(),
)
meson.override_dependency('blockmesh-mpi', blockmesh_mpi_dep)
