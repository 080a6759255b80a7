blockmesh: 1
coordinates: {file: search.bin}
blocks: [{size: [3, 3, 2]}, {size: [3, 3, 2]}]
connections: find
