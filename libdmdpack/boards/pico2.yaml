base: pico
title: Pico 2
description: Raspberry Pi Pico 2, wired as the Pico
source: >-
  Our own wiring. The LED and the flash are from pico2.h in the Pico SDK. Not tried on hardware.
microcontroller: rp2350
flash: 4MB
