display:
  panel:
    base: hub75-32x16
    chip: dp3264
    row_chip: sm5368
    output: true
    registers: {0x03: [0x3F, 0x30, 0x30]}
    protocol:
      frame: [3, {latch: 5, word: 0x00AA, idle: 2}, registers]
      gain: {value: 100}
      first_recurs: true
      latch_idle: 2
  bits: 3
  grid: 2x1
fps: 2
pages:
  - {clock: "%H:%M", font: small, duration: 1s}
