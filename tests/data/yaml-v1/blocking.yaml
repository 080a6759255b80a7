blockmesh: 1
cells: 3
vertices: {1: [0, 0, 0], 2: [1, 0, 0], 3: [2, 0, 0], 4: [0, 1, 0], 5: [1, 1, 0], 6: [2, 1, 0],
           11: [0, 0, 1], 12: [1, 0, 1], 13: [2, 0, 1], 14: [0, 1, 1], 15: [1, 1, 1], 16: [2, 1, 1]}
hexas:
  - {vertices: [1, 2, 5, 4, 11, 12, 15, 14], name: left, material: air, cells: [4, ~, 2]}
  - [2, 3, 6, 5, 12, 13, 16, 15]
edges:
  - {edge: [1, 2], first: 0.125, law: geometric1}
  - {edge: [2, 3], cells: 6, last: {length: 0.1, ratio: 1.5}, longest: 0.5, parallel: false}
  - {edge: [1, 4], arc: [-0.25, 0.5, 0]}
  - {edge: [11, 14], like: [1, 4], factor: 1}
  - {edge: [3, 6], centre: [1.5, 0.5, 0]}
  - {edge: [13, 16], centre: [1.5, 0.5, 1]}
periodic:
  - {name: span, twins: [[1, 11], [2, 12], [3, 13], [4, 14], [5, 15], [6, 16]]}
conditions:
  - {name: inlet, type: BCInflow, faces: [[1, 4, 14, 11]]}
  - {name: floor, where: {block: [left, 2], face: jmin}}
  - {name: rest, where: {condition: Unspecified}}
