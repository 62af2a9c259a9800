latch_clocks: 3
setup:
  - {word: 0x0000, latch: 3} # a dark row
  - {word: 0x00FF, latch: 11} # the low byte is the gain
  - {word: 0xFF00, latch: 12}
  - {word: 0x0000, latch: 3}
