conditions:
  - {name: inlet, type: BCInflow, where: {block: 1, face: imin}}
