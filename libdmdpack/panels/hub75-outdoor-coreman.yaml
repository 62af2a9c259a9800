base: hub75-64x32
description: outdoor HUB75 panel, multiplexing 6 (coreman)
evidence: recorded
source: multiplex mapper 6 of rpi-rgb-led-matrix
size: 32x32
map:
  lane: y16:2 c1:3
  addr: y1:8
  clock: x16:2 y8:2 x1:16
refresh: 600Hz
full_current: 5A
