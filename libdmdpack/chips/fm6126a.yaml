setup:
  - {word: 0x7FFF, latch: 11}
  - {word: 0x0040, latch: 12}
