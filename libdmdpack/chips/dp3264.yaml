# As a model's transcription of DMD_STM32 sends it. No unchanged driver was recorded.
driver: s-pwm
bits: 12
max_clock: 16MHz
dead_time: 500ns
protocol:
  frame:
    - {latch: 3, idle: 1}
    - {latch: 14, idle: 16}
    - registers
  vsync: 3
  write: rotation
  register_latch: 5
  register_idle: 8
  gain: {register: 0x08, top_bit: 7, bits: 8}
  scan: {register: 0x02, top_bit: 5, bits: 6}
  top_bit: 12
  rows: row-pulse
  pulses: 4
  first_pulses: 12
  row_clocks: 128
  lead_clocks: 28
registers: {
  0x11: 0x00, 0x02: 0x00, 0x03: 0x3F, 0x04: 0x3F, 0x05: 0x04, 0x06: 0x42, 0x07: 0x00,
  0x08: 0xBF, 0x09: 0x60, 0x0A: 0xBE, 0x0B: 0x8B, 0x0C: 0x88, 0x0D: 0x12}
