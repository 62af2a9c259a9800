base: hub75-64x32
description: outdoor HUB75 panel, multiplexing 1 (Stripe)
evidence: recorded
source: multiplex mapper 1 of rpi-rgb-led-matrix
size: 32x32
map:
  lane: y16:2 c1:3
  addr: y1:8
  clock: -y8:2 x1:32
refresh: 600Hz
full_current: 5A
