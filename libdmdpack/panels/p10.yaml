description: P10 one-colour panel with a HUB12 connector
evidence: recorded
source: the Freetronics DMD and DMD2 libraries, which agree
driver: shift-register
size: 32x16
colors: [R]
lines: [R]
map:
  addr: y1:4
  clock: x8:4 -y4:4 x1:8
lit: 0 # some batches need 1
enable: high # although the pin is often marked nOE
input: right
bits: 1
max_clock: 4MHz
refresh: 210Hz
min_refresh: 60Hz
max_refresh: 600Hz
dead_time: 1us
full_current: 3.5A
idle_current: 20mA
