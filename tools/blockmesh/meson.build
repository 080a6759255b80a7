commands = ''
foreach name : ['info', 'check', 'convert', 'connect', 'merge', 'split', 'mesh', 'plot', 'mrgb', 'formats']
  if fs.exists('commands' / name + '.c')
    commands += ' X(' + name + ')'
  endif
endforeach

# Lets the installed program find the library wherever the prefix is moved.
way_to_prefix = '$ORIGIN'
foreach _ : get_option('bindir').split('/')
  way_to_prefix += '/..'
endforeach

blockmesh = executable('blockmesh',
  run_command(glob, meson.current_source_dir(), '*.c */*.c', check: true).stdout().split(),
  c_args: '-DCLI_COMMANDS=' + commands,
  dependencies: [blockmesh_dep, cc.find_library('m', required: false)],
  install: true,
  install_rpath: way_to_prefix / get_option('libdir'),
)
install_symlink('mrgb', pointing_to: 'blockmesh', install_dir: get_option('bindir'))

alias_target('program', blockmesh, plugins)
