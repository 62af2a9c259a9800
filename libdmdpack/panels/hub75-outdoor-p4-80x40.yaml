base: hub75-64x32
description: outdoor HUB75 panel, multiplexing 22 (P4Outdoor80x40Mapper)
evidence: recorded
source: multiplex mapper 22 of rpi-rgb-led-matrix
size: 80x40
map:
  lane: y20:2 c1:3
  addr: y1:10
  clock: x8:10 y10:2 -x1:8^y10
refresh: 360Hz
full_current: 12A
