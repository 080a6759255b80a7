# For each folder: its tests, each a file test_NAME.c, and the helpers that they share.
unit_tests = {
  'formats': [[
    'chunks', 'join_sides', 'kind_codes', 'length_unit', 'output', 'plugin', 'registry',
    'round_trips', 'rounding', 'safe_writing', 'solver_meshes',
  ], []],
  'formats/avmesh': [['read', 'write'], ['handmade.c']],
  'formats/cgns': [[
    'hdf5', 'links', 'nodes',
    'families', 'places', 'selection', 'solutions', 'units',
    'coordinates', 'damage', 'many_children', 'patches', 'round_trip',
    'riding', 'write',
  ], ['odd_file.c']],
  'formats/gridpro': [['read', 'write'], ['samples.c']],
  'formats/icem': [['blk', 'tin'], []],
  'formats/plot3d': [['binary', 'inp', 'layouts', 'nmf', 'solution', 'text', 'write'],
                     ['samples.c']],
  'formats/share': [['read'], ['../yaml/same.c']],
  'formats/tecplot': [['read', 'write'], []],
  'formats/yaml': [['blocking', 'grid', 'solutions', 'version1'], ['same.c']],
  'index': [['range', 'range_tree', 'transform'], []],
  'model': [['builder', 'hexas', 'kinds', 'motion', 'points', 'pwgm', 'solutions', 'source_file'], []],
  'model/derive': [['maps', 'seams', 'solutions', 'values'], []],
  'model/hierarchy': [['donors', 'patches', 'queries'], []],
  'ops/connect': [[
    'cases', 'check', 'conditions', 'faces', 'interfaces', 'options', 'properties', 'stored',
  ], ['shapes.c']],
  'ops/halo': [['exchange', 'plan'], ['lattice.c']],
  'ops/measure': [['measures', 'outdated'], []],
  'ops/merge': [['joins', 'properties', 'recut', 'result', 'search'], ['judge.c', 'maze.c', 'tiles.c']],
  'ops/metrics': [['calls', 'values'], ['measured.c', '../connect/shapes.c']],
  'ops/mesher': [['directions', 'geometry', 'laws', 'points', 'topology'], ['drafts.c']],
  'ops/split': [['cases', 'properties'], ['outcome.c']],
  'ops/walls': [['cases', 'properties'], ['brute.c']],
  'ops/weld': [['cases', 'properties'], []],
  'formats/blockmeshdict': [['language', 'meshes'], ['dictionaries.c']],
  'formats/openfoam': [['case', 'mesh'], []],
  'ops/edit': [['extrude', 'parts', 'placing', 'resampling'], []],
  'support': [['basics', 'file', 'yaml_tree'], []],
  'support/text': [['bulk', 'number', 'number_libc', 'text'], []],
}

change_their_process = [
  'formats_cgns_hdf5', 'formats_cgns_links', 'formats_safe_writing',
  'formats_cgns_damage', 'formats_registry', 'support_file', 'support_text_bulk',
  'support_text_number', 'support_text_number_libc',
]

foreach folder, lists : unit_tests
  if folder == 'formats/cgns' and not cgns_dep.found()
    continue
  endif
  settings = {'dependencies': [testing_dep, cgns_dep], 'override_options': ['optimization=0']}
  helpers = []
  foreach file : lists[1]
    helpers += static_library((folder / file).underscorify(), folder / file, kwargs: settings)
  endforeach
  foreach name : lists[0]
    program = executable((folder / name).underscorify(), folder / 'test_' + name + '.c',
                         link_with: helpers, kwargs: settings)
    forking = program.name() in change_their_process ? {} : one_process
    test(program.name(), program, env: test_env + forking, suite: 'unit', timeout: 900)
  endforeach
endforeach
