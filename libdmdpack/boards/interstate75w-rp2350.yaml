base: interstate75
title: Interstate 75 W (RP2350)
description: Pimoroni Interstate 75 W with an RP2350
source: >-
  Read from boards/i75w_rp2350 and modules/rp2350 in pimoroni/interstate75. Not tried on hardware.
microcontroller: rp2350
flash: 4MB
card: none
uart: {tx: 16, rx: 17}
keys: {up: 15, down: 22} # B and BOOT
led: none
held_high: none
held_low: 18 # the data of its WS2812, which shows no blink codes
