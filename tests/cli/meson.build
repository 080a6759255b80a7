foreach name : [
  'blockmeshdict',
  'cgns', 'connect_and_check', 'gridpro', 'hierarchy', 'merge', 'mesh', 'plot', 'pwgm_export',
  'safety', 'split', 'usage', 'vtk', 'yaml', 'openfoam',
  'completion',
  'edit',
  'names', 'solver_meshes', 'solution_files',
  'info', 'measure',
]
  test('cli_' + name, python, args: files('test_' + name + '.py'), env: test_env,
       suite: 'cli', timeout: 1800)
endforeach
