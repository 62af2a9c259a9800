description: 16x16 module of two 74HC595 and a 74HC154
evidence: assumed
source: the circuit is from Chen, Wu and Dong's paper, which gives no bit order; the map is a guess
driver: shift-register
size: 16x16
colors: [R]
lines: [R]
map:
  addr: y1:16
  clock: x1:16
lit: 0
enable: low
input: right
bits: 1
max_clock: 4MHz
refresh: 210Hz
min_refresh: 60Hz
max_refresh: 600Hz
dead_time: 1us
full_current: 300mA
idle_current: 10mA
