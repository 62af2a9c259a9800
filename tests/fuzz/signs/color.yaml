display:
  panel: {base: hub75-32x16, chip: fm6126a, row_chip: SM5368PF, latch_clocks: 3, clock_edge: falling}
  chain: [{at: [0, 0], colors: [R, B, G]}]
  bits: 2
  gamma: 2.2
  power_limit: 500mA
  white_balance: [100%, 90%, 80%]
fps: 4
pages:
  - duration: 1s
    background: navy
    zones:
      - {box: [0, 0, 16, 16], image: reef.gif, fit: cover, dither: ordered}
      - box: [16, 0, 16, 16]
        pages:
          - {text: [a, {text: b, color: red}], outline: true, blink: 500ms, enter: push up}
