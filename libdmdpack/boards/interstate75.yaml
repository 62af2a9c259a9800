title: Interstate 75
description: Pimoroni Interstate 75
source: >-
  Read from pimoroni_interstate75.h in the Pico SDK, and drivers/hub75 in pimoroni/pimoroni-pico.
  The card's pins are our choice. Not tried on hardware.
microcontroller: rp2040
flash: 2MB
sign_in: flash
lanes: [0, 1, 2, 3, 4, 5]
addresses: [6, 7, 8, 9, 10]
clock: 11
latch: 12
enable: 13
blank: high
card: {select: 19, clock: 26, mosi: 27, miso: 28} # the pads INT, and A0 to A2
i2c: {sda: 20, scl: 21}
keys: {menu: 14, up: 23} # A and BOOT
led: 17 # the green of three
led_on: low
held_high: [16, 18] # so that the red and the blue stay dark
