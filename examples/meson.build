# Without the tests, an example is built only on request: ninja -C build examples/walk
examples = []
foreach name : ['build', 'carry_field', 'merge', 'pwgm_export', 'sphere_levels', 'walk']
  examples += executable(name, name + '.c', build_by_default: check_dep.found(),
                         dependencies: [blockmesh_dep, cc.find_library('m', required: false)])
endforeach

if cc.has_function('uselocale') # NetBSD lacks it
  examples += shared_module('boxes', 'plugin/boxes.c', name_prefix: '',
    dependencies: blockmesh_dep.partial_dependency(includes: true),
    build_by_default: check_dep.found(),
    override_options: ['b_lundef=false'],
  )
endif

subdir('mpi')
