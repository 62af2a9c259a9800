# As recorded from LAutour's ESP32 library.
driver: s-pwm
bits: 12
max_clock: 13MHz
gclk: 6.4MHz
gclk_high: 0ns
dead_time: 2300ns
protocol:
  frame: [14, {latch: 12, idle: 16}, {latch: 3, idle: 17}, registers]
  vsync: 3
  write: rotation
  unlock: 14
  unlock_idle: 16
  register_idle: 16
  scan: {register: 4, top_bit: 12, bits: 5}
  gain: {register: 6, top_bit: 5, bits: 5}
  top_bit: 15
  rows: pulse-train
  pulses: 138
  idle_clock: true
  latch_idle: 8
registers: {6: [0x7DDB, 0x71DB, 0x5DDB], 8: 0x4047, 10: 0x0E40, 2: 0x0008, 4: 0x0070}
