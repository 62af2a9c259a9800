base: hub75-64x32
description: outdoor HUB75 panel, multiplexing 15 (P10CoremanMapper)
evidence: recorded
source: multiplex mapper 15 of rpi-rgb-led-matrix
size: 32x16
map:
  lane: y8:2 c1:3
  addr: y1:2
  clock: -y4:2 x8:4 -y2:2 x1:8
refresh: 600Hz
full_current: 10A
