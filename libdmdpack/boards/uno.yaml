title: Uno
description: Arduino Uno or Nano, wired as a Freetronics DMD
source: The firmware's own pins, which are fixed. Not tried on hardware.
microcontroller: atmega328p
lanes: D11
addresses: [D6, D7, D4, D5]
clock: D13
latch: D8
enable: D9
card: {select: D10, clock: D2, mosi: A3, miso: D12}
uart: {tx: D1, rx: D0}
i2c: {sda: A4, scl: A5}
keys: {menu: A0, up: A0, down: A0, back: A0} # told apart by their resistors
inputs: [A1, A1, A1, A1]
sound: D3
led: D3
