base: hub75-64x32
description: outdoor HUB75 panel, multiplexing 18 (P10Outdoor32x16HalfScan)
evidence: recorded
source: multiplex mapper 18 of rpi-rgb-led-matrix
size: 32x16
map:
  lane: y8:2 c1:3
  addr: y1:2
  clock: x8:4 -y2:4 -x1:8^y2
refresh: 600Hz
full_current: 10A
