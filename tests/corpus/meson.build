foreach name : [
  'blockmeshdict',
  'avmesh', 'cgns', 'connect', 'gridpro', 'icem', 'inp', 'merge', 'plot3d', 'split', 'yaml', 'openfoam',
  'conditions', 'converters', 'solution_files', 'edit',
]
  test('corpus_' + name, python, args: files('test_' + name + '.py'), env: test_env,
       suite: 'corpus', timeout: 1800)
endforeach

test('corpus_cgns_solutions', python, args: files('test_cgns_solutions.py'), suite: 'corpus',
     env: test_env + {'PYTHONPATH': ':'.join([
       meson.project_source_root() / 'tests/support',
       meson.project_source_root() / 'tests/bindings',
       meson.project_source_root() / 'bindings/python',
     ])}, timeout: 1800)
