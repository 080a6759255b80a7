foreach file : run_command(glob, meson.current_source_dir(), 'test_*.py', check: true).stdout().split()
  test(fs.stem(file).substring(5), python, args: files(file), env: test_env, suite: 'install', timeout: 1800)
endforeach
