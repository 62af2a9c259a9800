base: hub75-64x32
description: outdoor HUB75 panel, multiplexing 20 (P3Outdoor64x64MultiplexMapper)
evidence: recorded
source: multiplex mapper 20 of rpi-rgb-led-matrix
size: 64x64
map:
  lane: y32:2 c1:3
  addr: y1:16
  clock: x1:64 -y16:2
refresh: 360Hz
full_current: 10A
