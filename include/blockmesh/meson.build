public_headers = files(run_command(glob, meson.current_source_dir(), '*.h', check: true).stdout().split())
install_headers(public_headers, subdir: 'blockmesh')
