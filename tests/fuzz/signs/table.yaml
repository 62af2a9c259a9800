display:
  panel:
    size: 2x2
    map: {table: [[0, 0, 0, 0, 1], [1, 0, 0, 0, 0], [0, 1, 0, 1, 0], [1, 1, 0, 1, 1]]}
  chain: [{at: [2, 0], rotate: 90}, {at: [0, 0]}]
pages:
  - {background: white, duration: 100ms}
  - {duration: 100ms}
