base: hub75-64x32
description: plain HUB75E panel
evidence: read
source: the row order that HUB75 drivers share
size: 128x64
map:
  lane: y32:2 c1:3
  addr: y1:32
  clock: x1:128
refresh: 300Hz
full_current: 8A
