base: hub75-64x32
description: plain HUB75 panel
evidence: read
source: the row order that HUB75 drivers share
size: 32x16
map:
  lane: y8:2 c1:3
  addr: y1:8
  clock: x1:32
refresh: 600Hz
full_current: 2A
