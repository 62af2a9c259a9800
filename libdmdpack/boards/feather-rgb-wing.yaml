title: Feather
description: Adafruit Feather RP2040 with the RGB Matrix FeatherWing
source: >-
  Read from simple.ino in adafruit/Adafruit_Protomatter, and adafruit_feather_rp2040.h in the Pico
  SDK. The pins for the card's CS, the input and sound are our choice. Not tried on hardware.
microcontroller: rp2040
flash: 8MB
sign_in: flash
lanes: [8, 7, 9, 11, 10, 12]
addresses: [25, 24, 29, 28]
clock: 13 # also the red LED's pin, so there are no blink codes
latch: 1
enable: 0
blank: high
card: {select: 6, clock: 18, mosi: 19, miso: 20}
i2c: {sda: 2, scl: 3}
inputs: 27
sound: 26
