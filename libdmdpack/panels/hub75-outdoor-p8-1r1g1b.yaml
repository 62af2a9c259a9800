base: hub75-64x32
description: outdoor HUB75 panel, multiplexing 16 (P8Outdoor1R1G1)
evidence: recorded
source: multiplex mapper 16 of rpi-rgb-led-matrix
size: 40x20
map:
  lane: -y10:2 c1:3
  addr: -y1:5
  clock: -x8:5 -y5:2 -x1:8^y5
refresh: 600Hz
full_current: 6A
