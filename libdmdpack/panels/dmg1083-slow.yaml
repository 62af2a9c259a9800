base: dmg1083
description: DMG1083 with slow clocks, for a first try on jumper wires
evidence: recorded
source: the data order and the registers of mrcodetastic's ESP32 driver
registers:
  cfg1: 0xD30F # no GCLK multiplier, so 513 pulses a line
max_clock: 5MHz
gclk: 2MHz
