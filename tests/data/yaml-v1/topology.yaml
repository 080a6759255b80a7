blockmesh: 1
blocks:
  - {size: [5, 3]}
  - {size: [3, 5]}
connections:
  - {block: 1, face: imax, donor: 2, donor_face: jmin, axes: [j, -i], periodic: true}
  - {block: 1, face: jmin, donor: 2, donor_face: imin, axes: [j, -i],
     periodic: {rotation: [[0, -1, 0], [1, 0, 0], [0, 0, 1]]},
     reverse: {periodic: {rotation: [[0, 1, 0], [-1, 0, 0], [0, 0, 1]], shift: [1.0e-09, 0, 0]}}}
