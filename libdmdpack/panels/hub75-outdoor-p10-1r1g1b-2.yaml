base: hub75-64x32
description: outdoor HUB75 panel, multiplexing 13 (P10Outdoor1R1G1-2)
evidence: recorded
source: multiplex mapper 13 of rpi-rgb-led-matrix
size: 16x16
map:
  lane: y8:2 c1:3
  addr: y1:4
  clock: x8:2 y4:2 -x1:8^y4
refresh: 600Hz
full_current: 3A
