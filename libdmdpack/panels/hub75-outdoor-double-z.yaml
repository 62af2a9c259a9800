base: hub75-64x32
description: outdoor HUB75 panel, multiplexing 21 (DoubleZ)
evidence: recorded
source: multiplex mapper 21 of rpi-rgb-led-matrix
size: 64x32
map:
  lane: y16:2 c1:3
  addr: y1:8
  clock: x16:4 -y8:2 x1:16
refresh: 600Hz
full_current: 10A
