foreach name : [
  'blockmeshdict',
  'avmesh', 'cgns', 'connect', 'gridpro', 'icem', 'inp', 'merge', 'plot3d', 'split', 'yaml', 'openfoam',
  'conditions', 'converters', 'solution_files', 'edit',
]
  test('corpus_' + name, python, args: files('test_' + name + '.py'), env: test_env,
       suite: 'corpus', timeout: 1800)
endforeach

foreach name : ['cgns_solutions', 'walls']
  test('corpus_' + name, python, args: files('test_' + name + '.py'), env: package_env,
       suite: 'corpus', timeout: 1800)
endforeach
