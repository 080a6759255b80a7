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
    'commands/lists.c', 'commands/measure.c',
    'completion/completion.c',
    'shared_options.c', 'utf8.c',
  ],
  dependencies: [blockmesh_dep, cc.find_library('m', required: false)],
  c_args: cc.get_supported_arguments('-Wno-missing-field-initializers'), # an option's choices
  install: not is_wheel,
  build_rpath: is_wheel ? origin / '../lib' : '',
  # Unlike a RUNPATH, an RPATH comes before LD_LIBRARY_PATH, where an older library may be.
  link_args: is_wheel ? cc.get_supported_link_arguments('-Wl,--disable-new-dtags') : [],
  install_rpath: way_to_prefix / get_option('libdir'),
)
if not is_wheel
  install_symlink('mrgb', pointing_to: 'blockmesh', install_dir: get_option('bindir'))
endif

install_data('completion/bash/blockmesh', install_dir: share_dir / 'bash-completion/completions')
install_data('completion/zsh/_blockmesh', install_dir: share_dir / 'zsh/site-functions')

alias_target('program', blockmesh, plugins)
