base: hub75-64x32
description: outdoor HUB75 panel, multiplexing 10 (QiangLiQ8)
evidence: recorded
source: multiplex mapper 10 of rpi-rgb-led-matrix
size: 40x20
map:
  lane: y10:2 c1:3
  addr: y1:5
  clock: x4:10 -y5:2 x1:4
refresh: 600Hz
full_current: 6A
