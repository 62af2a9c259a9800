base: hub75-64x32
description: outdoor HUB75 panel, multiplexing 9 (P10-128x4-Z)
evidence: recorded
source: multiplex mapper 9 of rpi-rgb-led-matrix
size: 32x16
map:
  lane: -y8:2 c1:3
  addr: -y1:2
  clock: -x8:4 -y2:4 -x1:8^y2
refresh: 600Hz
full_current: 10A
