# As recorded from kingdo9's Raspberry Pi library, with its register set 12. It alone gives the
# first row 78 pulses, so that is left out. DMD_STM32 of 2026 starts the grey at bit 12.
driver: s-pwm
bits: 12
max_clock: 16MHz
gclk: 6.4MHz
gclk_high: 0ns
dead_time: 2300ns
protocol:
  frame: [14, {latch: 12, idle: 1}, {latch: 3, idle: 1}, registers]
  vsync: 3
  write: each-frame
  unlock: 14
  unlock_idle: 7
  scan: {register: 4, top_bit: 13, bits: 6}
  top_bit: 15
  rows: pulse-train
  pulses: 74
  idle_clock: true
registers:
  4: 0x00B8
  6: [0xF39C, 0xE79C, 0xD79C]
  8: 0x60B6
  10: [0x5000, 0x5070, 0x5070]
  2: 0x7E08
