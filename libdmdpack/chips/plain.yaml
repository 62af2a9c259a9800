# Chips that shift and latch as a 74HC595 does.
setup: []
