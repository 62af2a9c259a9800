title: Waveshare
description: Waveshare Pico-RGB-Matrix-P3-64x32 with a Pico
source: >-
  Read from the maker's clock demo, as kept in jake1164/Pico-RBG-Matrix-P3-64x32. The UART is on two
  pins that the demo leaves free. Not tried on hardware.
microcontroller: rp2040
flash: 2MB
lanes: [2, 3, 4, 5, 8, 9]
addresses: [10, 16, 18, 20]
clock: 11
latch: 12
enable: 13
blank: high
uart: {tx: 0, rx: 1}
i2c: {sda: 6, scl: 7} # its DS3231
keys: {menu: 15, up: 21, down: 19}
sound: 27
led: 25
