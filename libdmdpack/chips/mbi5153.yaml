# From Macroblock's datasheet and application note.
driver: s-pwm
bits: 14
max_clock: 10MHz # a free-running clock must leave 50 ns after LE falls
gclk: 10.5MHz
gclk_high: 300ns
dead_time: 1200ns
protocol:
  reset: 10
  frame: [2]
  vsync: 2
  write: each-second
  unlock: 14
  scan: {register: 4, top_bit: 12, bits: 5}
  gain: {register: 4, top_bit: 5, bits: 6}
  top_bit: 15
  rows: pulse-train
  rules: mbi5153
registers:
  cfg1: 0xC04F # ghost elimination, the GCLK multiplier, gain 15 of 63
  cfg2: [0x4201, 0x6200, 0x6200]
