blockmesh: 1
geometry: shapes.tin
cells: 3
vertices: {1: [0, 0, 0], 2: [1, 0, 0], 3: [1, 1, 0], 4: [0, 1, 0],
           5: [0, 0, 1], 6: {at: [1, 0, 1], curve: arc}, 7: [1, 1, 1], 8: [0, 1, 1]}
hexas:
  - [1, 2, 3, 4, 5, 6, 7, 8]
edges:
  - {edge: [5, 6], curve: arc}
  - {edge: [8, 7], curve: chain}
