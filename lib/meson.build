subdir('support/number')

# From 5.2 on METIS leaves a part of its code to GKlib, which the caller must link.
metis_call = '''#include <metis.h>
int main(void) { return METIS_PartGraphRecursive(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0); }'''
libm = cc.find_library('m', required: false)
metis_dep = cc.find_library('metis', has_headers: 'metis.h', required: get_option('metis'))
metis_libs = ['-lmetis']
if metis_dep.found() and not cc.links(metis_call, dependencies: [metis_dep, libm],
                                      name: 'METIS without GKlib')
  gklib = cc.find_library('GKlib', required: get_option('metis'))
  metis_dep = gklib.found() ? declare_dependency(dependencies: [metis_dep, gklib, libm]) : gklib
  metis_libs += '-lGKlib'
endif
metis_args = metis_dep.found() ? ['-DBMI_HAVE_METIS'] : []
# Debian has no static METIS. To depend on the shared one would break `cc -static`.
has_static_metis = metis_dep.found() and cc.links(metis_call, name: 'libmetis.a',
                                                  args: ['-static'] + metis_libs + ['-lm'])
library_deps = [
  dependency('yaml-0.1'),
  dependency('zlib'),
  dependency('threads'),
  dependency('dl'),
  libm,
]

sources = []
public_sources = [] # formats that must make do with the public headers, as a plugin does
foreach folder : [
  'support', 'index', 'model',
  'ops/check', 'ops/conditions', 'ops/connect', 'ops/edit', 'ops/halo', 'ops/measure', 'ops/merge',
  'ops/mesher', 'ops/metrics', 'ops/split', 'ops/walls', 'ops/weld',
  'formats', 'formats/avmesh', 'formats/blockmeshdict', 'formats/fluent', 'formats/gmsh',
  'formats/gridpro', 'formats/icem', 'formats/openfoam', 'formats/plot3d', 'formats/share',
  'formats/su2', 'formats/svg', 'formats/tecplot', 'formats/ugrid', 'formats/vtk', 'formats/welded',
  'formats/yaml',
]
  subdir(folder)
endforeach

# Compiled once for both kinds of library, which differ only in these files.
variant_sources = files('formats/builtin.c', 'ops/split/metis.c')
public_formats = static_library('public_formats', public_sources,
  include_directories: public_includes,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
core = static_library('core', sources, number_sources,
  objects: public_formats.extract_all_objects(recursive: true),
  include_directories: private_includes,
  dependencies: library_deps + number_deps,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
core_objects = core.extract_all_objects(recursive: true)

is_shared = get_option('default_library') != 'static'
if is_shared
  script_flag = '-Wl,--version-script=' + meson.current_source_dir() / 'blockmesh.map'
  version_script = files('blockmesh.map')
  shared_blockmesh = shared_library('blockmesh', variant_sources,
    objects: core_objects,
    include_directories: private_includes,
    dependencies: library_deps + metis_dep,
    c_args: metis_args,
    gnu_symbol_visibility: 'hidden',
    link_args: has_version_scripts ? script_flag : [],
    link_depends: version_script,
    link_language: 'c',
    version: meson.project_version(),
    install: not is_wheel,
  )
endif

subdir('formats/cgns')

# The library looks for plugins in a folder beside itself, in the build tree as after installing.
plugins = []
if is_shared and cgns_dep.found()
  plugins += custom_target('plugins', output: 'blockmesh', depends: cgns_module,
                           command: ['ln', '-sfn', 'formats/cgns', '@OUTPUT@'],
                           build_by_default: true)
endif

static_blockmesh = static_library('blockmesh', variant_sources, cgns_sources,
  objects: core_objects,
  include_directories: private_includes,
  dependencies: library_deps + cgns_dep + (has_static_metis ? metis_dep : []),
  c_args: ['-DBMI_STATIC', cgns_dep.found() ? '-DBMI_STATIC_CGNS' : [],
           has_static_metis ? metis_args : []],
  gnu_symbol_visibility: 'hidden',
  pic: true,
  install: installs_archives,
  build_by_default: installs_archives,
)

blockmesh_dep = declare_dependency(
  link_with: is_shared ? shared_blockmesh : static_blockmesh,
  include_directories: public_includes,
  version: meson.project_version(),
)
meson.override_dependency('blockmesh', blockmesh_dep)

# For the tests, which reach the hidden functions too, and always get METIS if there is one.
with_metis = static_library('with_metis', 'ops/split/metis.c', c_args: metis_args,
                            include_directories: private_includes, build_by_default: false)
internal_dep = declare_dependency(
  link_whole: with_metis,
  link_with: static_blockmesh,
  include_directories: private_includes,
  dependencies: library_deps + metis_dep,
)

subdir('mpi')
