description: one-colour panel with a HUB08 connector
evidence: assumed
source: the pins and polarity are read from drivers, which differ on OE; the bit order is a guess
driver: shift-register
size: 64x16
colors: [R]
lines: [R1]
map:
  addr: y1:16
  clock: x1:64
lit: 0
enable: low # some variants need high
input: right
bits: 1
max_clock: 4MHz
refresh: 210Hz
min_refresh: 60Hz
max_refresh: 600Hz
dead_time: 1us
full_current: 1.3A
idle_current: 20mA
