# Sets what a static library needs to link the plugin in.
cgns_dep = dependency('', required: false)
cgns_sources = []
cgns_static_libs = []
