foreach file : run_command(glob, meson.current_source_dir(), '$(find . -name "test_*.c" | cut -c3-)', check: true).stdout().split()
  name = file.replace('test_', '').replace('.c', '').underscorify()
  if name.contains('cgns') and not cgns_dep.found()
    continue
  endif
  helpers = run_command(glob, meson.current_source_dir(), '$(ls ' + fs.parent(file) + '/*.c | grep -v /test_) /none', check: true).stdout().split()
  program = executable(name, file, helpers, dependencies: [testing_dep, cgns_dep],
                       override_options: ['optimization=1'])
  test(name, program, env: test_env, suite: 'unit', timeout: 900)
endforeach
