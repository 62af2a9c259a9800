display: {panel: p10, grid: 8x2, player: uno}
menu: false
pages:
  - {value: {name: n, digits: 1}, font: tiny, duration: 1s}
