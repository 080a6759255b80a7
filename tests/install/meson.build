foreach name : ['install', 'mpi_install', 'docs', 'cmake', 'shells']
  test(name, python, args: files('test_' + name + '.py'), env: test_env, suite: 'install',
       timeout: 1800)
endforeach

# These build the project four more times, so they run only with --setup packaging.
foreach name : ['packaging', 'pip', 'upgrade']
  test(name, python, args: files('test_' + name + '.py'), env: test_env, suite: 'packaging',
       timeout: 1800)
endforeach
add_test_setup('usual', exclude_suites: 'packaging', is_default: not meson.is_subproject())
add_test_setup('packaging')
