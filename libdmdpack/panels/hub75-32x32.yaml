base: hub75-64x32
description: plain HUB75 panel
evidence: read
source: the row order that HUB75 drivers share
size: 32x32
map:
  lane: y16:2 c1:3
  addr: y1:16
  clock: x1:32
refresh: 600Hz
full_current: 2A
