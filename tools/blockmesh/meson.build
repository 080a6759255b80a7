# Lets the installed program find the library wherever the prefix is moved.
way_to_prefix = origin
foreach _ : get_option('bindir').split('/')
  way_to_prefix += '/..'
endforeach

blockmesh = executable('blockmesh',
  sources: [
    'arguments.c', 'commands/check.c', 'commands/connect.c', 'commands/convert.c',
    'commands/formats.c', 'commands/info.c', 'commands/merge.c', 'commands/merging.c',
    'commands/mesh.c', 'commands/mrgb.c', 'commands/plot.c', 'commands/split.c',
    'companions.c', 'console.c', 'json.c', 'main.c',
    'commands/combine.c', 'commands/extract.c', 'commands/repeat.c', 'commands/transform.c',
    'commands/coarsen.c', 'commands/extrude.c', 'commands/refine.c', 'editing.c',
    'commands/lists.c',
    'shared_options.c', 'utf8.c',
  ],
  dependencies: [blockmesh_dep, cc.find_library('m', required: false)],
  install: true,
  install_rpath: way_to_prefix / get_option('libdir'),
)
install_symlink('mrgb', pointing_to: 'blockmesh', install_dir: get_option('bindir'))

alias_target('program', blockmesh, plugins)
