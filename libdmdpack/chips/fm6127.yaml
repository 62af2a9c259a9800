setup:
  - {word: 0xFFCE, latch: 11}
  - {word: 0xE062, latch: 12}
  - {word: 0x5F00, latch: 10}
