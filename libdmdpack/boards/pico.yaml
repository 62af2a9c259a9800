title: Pico
description: Raspberry Pi Pico, with level shifters and a card socket
source: >-
  Our own wiring. The LED and the flash are from pico.h in the Pico SDK. Not tried on hardware.
microcontroller: rp2040
flash: 2MB
lanes: [10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21]
addresses: [2, 3, 4, 5, 6]
clock: 8
latch: 9
enable: 7
card: {select: 22, clock: 26, mosi: 27, miso: 28}
uart: {tx: 0, rx: 1}
i2c: {sda: 20, scl: 21}
keys: {menu: 18, up: 17, down: 16, back: 15}
inputs: [14, 13, 12, 11, 10]
sound: 19
led: 25
