base: hub75-64x32
description: outdoor HUB75 panel, multiplexing 3 (Spiral)
evidence: recorded
source: multiplex mapper 3 of rpi-rgb-led-matrix
size: 32x32
map:
  lane: y16:2 c1:3
  addr: y1:8
  clock: x8:4 y8:2 -x1:8^y8
refresh: 600Hz
full_current: 5A
