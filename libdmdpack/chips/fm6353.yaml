# As recorded from DMD_STM32 of 2024. Its later version starts the grey at bit 13, and kingdo9's
# library gives the first row 78 pulses.
driver: s-pwm
bits: 12
max_clock: 16MHz
gclk: 6.4MHz
gclk_high: 0ns
dead_time: 2300ns
protocol:
  frame: [14, 12, {latch: 3, idle: 1}, registers]
  vsync: 3
  write: each-frame
  unlock: 14
  scan: {register: 4, top_bit: 12, bits: 5}
  top_bit: 15
  rows: pulse-train
  pulses: 138
registers: {2: 0x0008, 4: 0x0070, 6: 0x6707, 8: 0x40F7, 10: 0x0040}
