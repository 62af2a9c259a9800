base: dmg1083
description: DMG1083 with double refresh, for cameras
evidence: recorded
source: the data order is that of mrcodetastic's ESP32 driver; cfg2 is the application note's
registers:
  cfg2: [0x4601, 0x6600, 0x6600] # double refresh: 64 sweeps of 129 pulses a line
gclk: 12.8MHz # 3,840 Hz needs 11.3 MHz, and this is the Pico's next step
