foreach name : ['install', 'mpi_install', 'docs']
  test(name, python, args: files('test_' + name + '.py'), env: test_env, suite: 'install',
       timeout: 1800)
endforeach

# This builds the project three more times, so it runs only with --setup packaging.
test('packaging', python, args: files('test_packaging.py'), env: test_env, suite: 'packaging',
     timeout: 1800)
add_test_setup('usual', exclude_suites: 'packaging', is_default: not meson.is_subproject())
add_test_setup('packaging')
