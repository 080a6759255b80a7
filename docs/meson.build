doxygen = find_program('doxygen', required: get_option('reference'))
if doxygen.found()
  doxyfile = configure_file(input: 'Doxyfile.in', output: 'Doxyfile', configuration: {
    'version': meson.project_version(),
    'headers': meson.project_source_root() / 'include',
    'output': meson.current_build_dir(),
  })
  custom_target('reference',
    input: doxyfile,
    output: 'html',
    command: [doxygen, '@INPUT@'],
    depend_files: public_headers + mpi_header,
    build_by_default: false,
  )
endif

if meson.can_run_host_binaries()
  custom_target('manual',
    output: 'blockmesh.1',
    command: [find_program('python3'), files('make_manual.py'), blockmesh, '@OUTPUT@'],
    install: true,
    install_dir: is_wheel ? share_dir / 'man/man1' : get_option('mandir') / 'man1',
  )
endif
