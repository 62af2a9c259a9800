base: interstate75
title: Interstate 75 W
description: Pimoroni Interstate 75 W with an RP2040 (a Pico W)
source: >-
  Read from interstate75.py and drivers/hub75 in pimoroni/pimoroni-pico, and pimoroni_i75w_2040.h
  in pimoroni/interstate75. The card's pins are our choice. Not tried on hardware.
keys: {up: 15} # B. GP23 belongs to the radio
