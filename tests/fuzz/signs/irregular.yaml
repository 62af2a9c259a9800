display:
  panel:
    base: p10
    map: {blocks: [8-15, 7-0], unused: [0-1, 64, 131-135]}
  grid: 2x1
pages:
  - text: Gaps
