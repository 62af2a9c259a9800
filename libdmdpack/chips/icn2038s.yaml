setup:
  - {word: 0x07E0, latch: 11}
  - {word: 0x0040, latch: 12}
