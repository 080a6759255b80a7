# A pipe of diameter 2 that turns by 90 degrees about the z axis, at a radius of 3. Four blocks lie
# round a square core. In each of them, i runs to the wall, j round the pipe and k along it.
# Between its edges the wall is interpolated; an exact torus would need a geometry.
blockmesh: 1
vertices: {
   1: [3.6, 0, 0],  2: [3, 0, -0.6],  3: [2.4, 0, 0],  4: [3, 0, 0.6],  # the core at the inlet
   5: [4, 0, 0],    6: [3, 0, -1],    7: [2, 0, 0],    8: [3, 0, 1],    # the wall there
  11: [0, 3.6, 0], 12: [0, 3, -0.6], 13: [0, 2.4, 0], 14: [0, 3, 0.6],  # the same at the outlet
  15: [0, 4, 0],   16: [0, 3, -1],   17: [0, 2, 0],   18: [0, 3, 1]}
hexas:
  - {vertices: [1, 2, 3, 4, 11, 12, 13, 14], material: fluid, name: core, cells: [10, 10, 24]}
  - {vertices: [1, 5, 6, 2, 11, 15, 16, 12], material: fluid, name: outer-low}
  - {vertices: [2, 6, 7, 3, 12, 16, 17, 13], material: fluid, name: inner-low}
  - {vertices: [3, 7, 8, 4, 13, 17, 18, 14], material: fluid, name: inner-high}
  - {vertices: [4, 8, 5, 1, 14, 18, 15, 11], material: fluid, name: outer-high}
edges:
  - {edge: [5, 1], cells: 10, first: 0.01}
  - {edge: [5, 6, 7, 8, 5], centre: [3, 0, 0]}
  - {edge: [15, 16, 17, 18, 15], centre: [0, 3, 0]}
  - {edge: [1, 11], centre: [0, 0, 0]}
  - {edge: [2, 12], centre: [0, 0, -0.6]}
  - {edge: [3, 13], centre: [0, 0, 0]}
  - {edge: [4, 14], centre: [0, 0, 0.6]}
  - {edge: [5, 15], centre: [0, 0, 0]}
  - {edge: [6, 16], centre: [0, 0, -1]}
  - {edge: [7, 17], centre: [0, 0, 0]}
  - {edge: [8, 18], centre: [0, 0, 1]}
conditions:
  - {name: inlet, type: BCInflow, where: {face: kmin}}
  - {name: outlet, type: BCOutflow, where: {face: kmax}}
  - {name: wall, type: BCWallViscous, where: {face: imax}}
