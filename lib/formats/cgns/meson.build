# The plugin is a module beside the shared library, and a part of the static one.
cgns_dep = dependency('', required: false)
cgns_sources = []
cgns_static_libs = []

libcgns = cc.find_library('cgns', has_headers: 'cgns_io.h', required: get_option('cgns'))
hdf5 = dependency('hdf5', language: 'c', include_type: 'system',
                  required: get_option('cgns').disable_auto_if(not libcgns.found()))
if not libcgns.found() or not hdf5.found()
  subdir_done()
endif

cgns_dep = declare_dependency(dependencies: [libcgns, hdf5, dependency('threads')])
cgns_sources = files(
  'bc_types.c', 'cgns.c', 'names.c', 'notes.c',
  'container/array.c', 'container/file.c', 'container/library.c', 'container/links.c',
  'container/output.c', 'container/tree.c',
  'read/boundaries.c', 'read/connections.c', 'read/face_list.c', 'read/families.c',
  'read/general.c', 'read/grid.c', 'read/interfaces.c', 'read/lengths.c', 'read/matches.c',
  'read/motion.c', 'read/omissions.c', 'read/orient.c', 'read/place.c', 'read/point_list.c',
  'read/read.c', 'read/scale.c', 'read/selection.c', 'read/values.c',
  'read/gather.c', 'read/kept_families.c', 'read/patch_riders.c', 'read/riders.c',
  'unstructured/elements.c', 'unstructured/solutions.c', 'unstructured/zone.c',
  'read/solutions.c', 'write/solutions.c',
  'units.c', 'write/units.c',
  'write/families.c', 'write/patches.c', 'write/points.c', 'write/write.c',
  'write/family_tree.c', 'write/riders.c', 'write/subtree.c', 'write/zone_names.c',
  'riding/follow.c', 'riding/losses.c', 'riding/riding.c', 'riding/subtree.c', 'riding/moves.c', 'riding/unite.c', 'riding/truth.c',
)
hdf5_sources = files(
  'container/hdf5/backend.c', 'container/hdf5/driver.c', 'container/hdf5/list.c',
  'container/hdf5/read.c', 'container/hdf5/write.c',
)
adf_sources = files('container/adf.c')

# Debian's HDF5 has a name of its own, and may be installed beside the one that was chosen.
hdf5_is_serial = cc.get_define('H5_DEFAULT_PLUGINDIR', prefix: '#include <H5pubconf.h>',
                               dependencies: hdf5).contains('/hdf5/serial')
hdf5_is_serial = hdf5_is_serial and cc.find_library('hdf5_serial', required: false).found()
cgns_static_libs = ['-lcgns', hdf5_is_serial ? '-lhdf5_serial' : '-lhdf5']
foreach name : ['sz', 'aec'] # the compression that a static HDF5 may have been built with
  if cc.find_library(name, required: false).found()
    cgns_static_libs += '-l' + name
  endif
endforeach

if is_shared
  # The library hides these helpers. They have no state, so the module takes copies of its own.
  helpers = files(
    '../common/chunks.c',
    '../common/periodic.c',
    '../welded/basics.c',
    '../welded/node_pairs.c',
    '../welded/twin_faces.c',
    '../welded/values.c',
    '../welded/welded.c',
    '../../index/range.c',
    '../../index/transform.c',
    '../../model/source/strided.c',
    '../../model/source/strided_copy.c',
    '../../support/hash.c',
    '../../support/memory.c',
    '../../support/names.c',
    '../../support/text/words.c',
  )
  # Otherwise a call to a hidden function would show only as a module that does not load.
  no_undefined = get_option('b_lundef') and get_option('b_sanitize') == 'none' ? ['-Wl,-z,defs'] : []
  script_flag = '-Wl,--version-script=' + meson.current_source_dir() / 'module.map'
  subdir('container')
  cgns_module = shared_module('cgns', 'module.c', 'container/load.c', cgns_sources, helpers,
    name_prefix: '',
    include_directories: private_includes,
    dependencies: [dependency('threads'), dependency('dl'), cc.find_library('m', required: false)],
    link_with: shared_blockmesh,
    link_args: has_version_scripts ? [script_flag] + no_undefined : [],
    link_depends: ['module.map', cgns_backends],
    gnu_symbol_visibility: 'hidden',
    install: not is_wheel,
    install_dir: get_option('libdir') / 'blockmesh',
    install_rpath: origin / '..',
  )
endif

cgns_sources += hdf5_sources + adf_sources + files('container/linked.c')
