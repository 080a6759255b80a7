blockmesh: 1
coordinates: {stamp: "fedcba9876543210"}
hierarchies:
  - {name: sea, box: {x: [0, 8], y: [-1, 3], z: [2, 2]}, size: [5, 3], ratios: [1, 4],
     periodic: [y], fringe: 2}
blocks:
  - {size: [5, 3], level: 0, hierarchy: 1, iblank: true}
  - {size: [5, 5], level: 1, hierarchy: sea, corner: [4, 4], blanked: true}
connections: []
