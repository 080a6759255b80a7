# Rules that use every key of a conditions file.
conditions:
  - {name: floor, type: BCWall, id: 4, where: {condition: zmin}}
  - name: "lid"
    where: &first {block: 1, face: [imin, jmax, kmax]}
  - {name: side, where: {plane: {y: 0}}}
  - {name: corner, where: {box: {x: [-1, 0.6], y: [-1, 0.6]}}}
  - {name: again, where: *first}
