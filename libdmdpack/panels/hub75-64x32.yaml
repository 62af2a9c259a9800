description: plain HUB75 panel
evidence: read
source: the row order that HUB75 drivers share
driver: shift-register
size: 64x32
colors: [R, G, B]
lines: [R1, G1, B1, R2, G2, B2]
map:
  lane: y16:2 c1:3
  addr: y1:16
  clock: x1:64
lit: 1
enable: low
input: right
bits: 8
max_clock: 25MHz # lower it if long cables make the picture sparkle
refresh: 600Hz
min_refresh: 60Hz
max_refresh: 2000Hz
dead_time: 500ns
full_current: 4A
idle_current: 100mA
