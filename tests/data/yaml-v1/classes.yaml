blockmesh: 1
geometry: none
planar: false
families:
  - air
  - steel
  - {name: skin, type: BCWall, project: false}
  - skin
walls:
  - {between: [air, steel], name: 3}
  - {between: [air, ~]}
points:
  - {id: 7, name: nose, at: [0, 0, 0.5]}
curves:
  - {id: 4, name: rim, members: [a, b]}
classes:
  - {cells: 2, axis: 0, index: 0}
  - {cells: 4, axis: 0, index: 1}
  - {cells: 3, axis: 1, index: 0}
  - {cells: 5, axis: 0, index: 2}
vertices:
  1: {at: [0, 0, 0.5], point: nose}
  3: {at: [2, 0, 0.5], curve: 4, lattice: {0: 2}}
  4: {at: [0, 1, 0.5], surface: true, lattice: {1: 1}}
  6: {at: [2, 1, 0.5], surface: 4, lattice: {0: 2, 1: 1}}
edges:
  - {edge: [1, 3], polyline: [[1, -0.25, 0.5]], pieces: [{curve: rim}, {surface: steel}]}
  - {edge: [4, 6], spline: [[0.5, 1.25, 0.5], [1.5, 1.25, 0.5]], surface: true}
  - {edge: [1, 4], control: [[-0.25, 0.5, 0.5]], point: 7}
  - {edge: [1, 4], law: bigeometric, first: 0.25, locked: true}
  - {edge: [3, 6], law: hyperbolic, first: {like: [1, 4]}}
conditions:
  - {name: 3, mode: projected, faces: [[1, 2, 3]]}
  - {mode: plain, faces: [[[1, 2], [4, 5]]]}
  - {name: 4, mode: named, faces: [[1, 4]]}
  - {name: steel, mode: usual, faces: [[3, 6]]}
notes:
  - {name: tool.remarks, lines: ["# one", ""]}
hexas: [
    {id: 13, material: air, classes: [[1, 2], 3], refinement: [2, 1], output_block: [5, 6],
     vertices: [[1, 2, 3], [4, 5, 6]]},
    {id: 20, dead: true, classes: [-4, 3], output_block: 8, vertices: [7, 3, 6, 8]}
  ]
