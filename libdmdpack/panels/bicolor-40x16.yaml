description: red and green matrix on one chain of constant-current sinks
evidence: assumed
source: Kevin Cuzner's dot matrix clock, which gives no colour order; red before green is a guess
driver: shift-register
size: 40x16
colors: [R, G]
lines: [D]
map:
  addr: y1:16
  clock: -x1:40 c1:2
lit: 1
enable: low
input: left # the rightmost pixel is sent first, so it is the farthest
bits: 2
max_clock: 8MHz
refresh: 120Hz
min_refresh: 60Hz
max_refresh: 600Hz
dead_time: 1us
full_current: 1.6A
idle_current: 50mA
