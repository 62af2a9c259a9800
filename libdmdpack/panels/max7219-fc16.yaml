description: MAX7219 module wired as the FC-16
evidence: read
source: the digit and segment order that drivers use for this module
driver: max7219
size: 8x8
colors: [R]
lines: [DIN]
map:
  addr: y1:8
  clock: x1:8
input: right
bits: 1
max_clock: 10MHz
full_current: 330mA
idle_current: 8mA
