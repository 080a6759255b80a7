project('libblockmesh', 'c',
  version: '1.1.0', # also in version.h and in the Python package's _library.py
  meson_version: '>= 0.63',
  default_options: [
    'c_std=c11',
    'cpp_std=c++17',
    'buildtype=release',
    'default_library=both',
    'warning_level=3',
  ],
)

fs = import('fs')
cc = meson.get_compiler('c')

# Fused multiply-add would make results differ from one machine to the next.
add_project_arguments('-D_GNU_SOURCE', '-D_FILE_OFFSET_BITS=64', cc.get_supported_arguments(
  '-ffp-contract=off', '-fno-math-errno', '-Wconversion', '-Wno-sign-conversion', '-Wshadow',
  '-Wvla', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wformat-security',
), language: 'c')

if get_option('fuzzers')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

# Apple's linker has no version scripts; there hidden visibility alone keeps private names in.
has_version_scripts = host_machine.system() != 'darwin'
# In a search path for libraries, the folder of the file that is being loaded.
origin = host_machine.system() == 'darwin' ? '@loader_path' : '$ORIGIN'
if host_machine.system() in ['dragonfly', 'freebsd', 'netbsd', 'openbsd']
  add_project_link_arguments('-Wl,-z,origin', language: 'c')
endif
soname = host_machine.system() == 'darwin' ? 'lib@0@.1.dylib' : 'lib@0@.so.1'

# A wheel has the libraries and the program inside the Python package, and nothing to compile with.
is_wheel = get_option('wheel')
installs_archives = not is_wheel and get_option('default_library') != 'shared'
# What a wheel has for the data folder lands in the prefix itself.
share_dir = is_wheel ? get_option('datadir') / 'share' : get_option('datadir')

public_includes = include_directories('include')
private_includes = include_directories('include', 'lib')

check_dep = dependency('check', required: get_option('tests').disable_auto_if(meson.is_subproject()))

subdir('include/blockmesh')
subdir('lib')
subdir('tools/blockmesh')
subdir('bindings')
subdir(is_wheel ? 'bindings/python' : 'pkgconfig')
subdir('examples')
subdir('docs')
subdir('tests')

summary({
  'CGNS plugin (libcgns)': cgns_dep.found(),
  'Fast numbers (fast_float, Dragonbox)': has_fast_numbers,
  'Graph partitioning (METIS)': metis_dep.found(),
  'Halo exchange (MPI)': mpi_dep.found(),
  'Fortran module (gfortran)': has_fortran,
  'Reference (Doxygen)': doxygen.found(),
  'Tests and examples (Check)': check_dep.found(),
}, section: 'Optional parts', bool_yn: true)
