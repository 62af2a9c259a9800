base: hub75-64x32
description: plain HUB75E panel
evidence: read
source: the row order that HUB75 drivers share
size: 64x64
map:
  lane: y32:2 c1:3
  addr: y1:32
  clock: x1:64
refresh: 360Hz
full_current: 4A
