bench_dep = declare_dependency(
  link_with: static_library('bench', 'bench.c', dependencies: samples_dep),
  dependencies: samples_dep,
)

foreach file : run_command(glob, meson.current_source_dir(), 'bench_*.c bench_*.py', check: true).stdout().split()
  name = fs.stem(file)
  if file.endswith('.c')
    benchmark(name, executable(name, file, dependencies: bench_dep), env: test_env, timeout: 1800, verbose: true)
  else
    benchmark(name, python, args: files(file), env: test_env, timeout: 1800, verbose: true)
  endif
endforeach
