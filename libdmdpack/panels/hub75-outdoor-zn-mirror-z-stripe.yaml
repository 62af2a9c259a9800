base: hub75-64x32
description: outdoor HUB75 panel, multiplexing 5 (ZnMirrorZStripe)
evidence: recorded
source: multiplex mapper 5 of rpi-rgb-led-matrix
size: 32x16
map:
  lane: y8:2 c1:3
  addr: y1:4
  clock: x4:8 y4:2^x4 x1:4
refresh: 600Hz
full_current: 5A
