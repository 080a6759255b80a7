# A 2-D O-grid round a cylinder of diameter 1, in four quarters. In each, i runs outwards and j
# runs round.
blockmesh: 1
vertices: {1: [0.5, 0], 2: [0, 0.5], 3: [-0.5, 0], 4: [0, -0.5],
           5: [5, 0],   6: [0, 5],   7: [-5, 0],   8: [0, -5]}
hexas:
  - {vertices: [1, 5, 6, 2], material: fluid}
  - {vertices: [2, 6, 7, 3], material: fluid}
  - {vertices: [3, 7, 8, 4], material: fluid}
  - {vertices: [4, 8, 5, 1], material: fluid}
edges:
  - {edge: [1, 2, 3, 4, 1], centre: [0, 0], cells: 24}
  - {edge: [5, 6, 7, 8, 5], centre: [0, 0]}
  - {edge: [1, 5], cells: 40, first: 0.005}
conditions:
  - {name: cylinder, type: BCWallViscous, where: {face: imin}}
  - {name: farfield, type: BCFarfield, where: {face: imax}}
