base: hub75-64x32
description: outdoor HUB75 panel, multiplexing 19 (P10Outdoor32x16QuarterScanMapper)
evidence: recorded
source: multiplex mapper 19 of rpi-rgb-led-matrix
size: 32x16
map:
  lane: c1:3
  addr: y1:4
  clock: x8:4 -y4:4 x1:8
refresh: 600Hz
full_current: 5A
