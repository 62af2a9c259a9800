base: hub75-64x32
description: outdoor HUB75 panel, multiplexing 8 (ZStripeUneven)
evidence: recorded
source: multiplex mapper 8 of rpi-rgb-led-matrix
size: 32x16
map:
  lane: y8:2 c1:3
  addr: y1:4
  clock: x8:4 -y4:2 x1:8
refresh: 600Hz
full_current: 5A
