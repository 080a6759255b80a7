blockmesh: 1
coordinates: {file: grid.bin, stamp: "0123456789abcdef"}
conditions:
  - {name: air, type: BULK, id: 1, type_id: 2}
  - {name: wall, type: BCWall, id: 7}
blocks:
  - {name: "no", size: [3, 3, 2], label: "a \"b\"\n<c>", condition: air, level: 2, rank: 1, hexas: [
      {range: {i: [0, 1]}, output_block: 4, vertices: [1, 2, 3, 4, 5, 6, 7, 8], classes: [1, 2, 3],
       source: {block: 9, corner: [4, 5, 6], axes: [j, -i, k]}},
      {range: {i: [1, 2]}, material: steel, vertices: [2, 9, 10, 3, 6, 11, 12, 7],
       classes: [4, 2, 3]}]}
  - {size: [3, 3, 2], rank: 0, iblank: true, hexas: [
      {vertices: [9, 13, 14, 10, 11, 15, 16, 12], classes: [5, 2, 3]}]}
repairs:
  - {kind: face_filled, message: one}
  - {kind: reverse_added, message: two}
  - {kind: sign_corrected, message: three}
  - {kind: boundary_dropped, message: four}
  - {kind: connection_dropped, message: five}
boundaries:
  - {block: "no", face: jmin, range: {i: [0, 1]}, condition: wall, name: lip, label: hot, surface: 3}
  - {block: 1, face: jmin, range: {i: [1, -1]}, condition: {name: wall, type: slip, id: 8}}
  - {block: 1, face: jmax, pole: true}
  - {block: 1, face: kmin}
  - {block: 1, face: kmax}
  - {block: 2, face: jmin}
  - {block: 2, face: jmax}
  - {block: 2, face: kmin}
  - {block: 2, face: kmax}
connections: [
    {block: 1, face: imin, donor: 2, donor_face: imax, surface: -5,
     periodic: {rotation: [[1, 0, 0], [0, 1, 0], [0, 0, 1]], shift: [4, 0, 0]}},
    {block: 1, face: imax, range: {j: [0, 1]}, donor: 2, donor_face: imin, donor_range: {j: [0, 1]}},
    {block: 1, face: imax, range: {j: [1, 2]}, donor: 2, donor_face: imin, donor_range: {j: [1, 2]},
     axes: [i, j, k], condition: fan, name: front, label: in, surface: 6,
     reverse: {condition: air, name: back, label: out, surface: -6}}
  ]
