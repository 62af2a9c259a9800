display: {panel: matrix-16x16, grid: 2x1, brightness: sensor}
fps: 5
menu: false
defaults: {font: tiny}
pages:
  - duration: 1s
    zones:
      - {box: [0, 0, 32, 8], value: {name: queue, digits: 1, initial: 7}, digit_change: roll}
      - {box: [0, 8, 32, 8], temperature: F, invert: true}
