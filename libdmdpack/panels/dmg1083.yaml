description: digiLED DMG1083 tile at full speed
evidence: recorded
source: the data order is that of mrcodetastic's ESP32 driver; this set of registers is inferred
driver: mbi5153
size: 78x78
electrical_size: 80x80
offset: [2, 0]
colors: [R, G, B]
lines: [R1, G1, B1, R2, G2, B2, R3, G3, B3, R4, G4, B4]
map:
  lane: y20:4 c1:3
  addr: y1:20
  clock: x1:16 x16:5
output: false # its two connectors are in parallel
bits: 14
registers:
  cfg1: 0xD34F # 20 scan lines, the GCLK multiplier, gain 15 of 63
  cfg2: [0x4201, 0x6200, 0x6200]
max_clock: 10MHz # a free-running clock must leave 50 ns after LE falls
gclk: 10.5MHz # 20 lines of 257 pulses need 10.44 MHz for 1,920 Hz
gclk_high: 300ns
dead_time: 1200ns
full_current: 10A # the tile's rating; this gain should draw well under it
idle_current: 300mA
