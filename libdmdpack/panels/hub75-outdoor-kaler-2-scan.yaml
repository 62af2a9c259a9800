base: hub75-64x32
description: outdoor HUB75 panel, multiplexing 7 (Kaler2Scan)
evidence: recorded
source: multiplex mapper 7 of rpi-rgb-led-matrix
size: 32x16
map:
  lane: y8:2 c1:3
  addr: y1:2
  clock: -y4:2 x8:4 y2:2 -x1:8^y2
refresh: 600Hz
full_current: 10A
