blockmesh: 1
geometry: tied.tin
vertices: {1: [0, 0], 2: [1, 0], 3: [2, 0], 4: [0, 1], 5: {at: [1, 1.1], curve: roof}, 6: [2, 1]}
hexas:
  - {vertices: [[1, 2, 3], [4, 5, 6]], cells: [[2, 4], 2]}
edges:
  - {edge: [4, 5, 6], curve: roof}
conditions:
  - {name: ground, faces: [[1, 2, 3]]}
