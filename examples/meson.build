examples = []
foreach file : run_command(glob, meson.current_source_dir(), '*.c', check: true).stdout().split()
  examples += executable(fs.stem(file), file,
                         dependencies: [blockmesh_dep, cc.find_library('m', required: false)])
endforeach
if fs.exists('mpi/meson.build')
  subdir('mpi')
endif
examples += shared_module('boxes', 'plugin/boxes.c', name_prefix: '', dependencies: blockmesh_dep.partial_dependency(includes: true), override_options: ['b_lundef=false'])
