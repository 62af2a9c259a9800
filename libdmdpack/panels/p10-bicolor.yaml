base: p10
description: P10 red and green panel with a HUB12 connector
evidence: read
source: a single Arduino sketch
colors: [R, G]
lines: [R, G]
map:
  lane: c1:2
  addr_offset: 1 # as the sketch has it; try 0 if the rows come out one place wrong
lit: 1
full_current: 5A
