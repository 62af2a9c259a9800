title: limelight
description: limelight with a Pico, for one DMG1083 tile
source: >-
  Read from the layout and the firmware in cillian64/limelight. Its two switches are taken to close
  to ground. Not tried on hardware.
microcontroller: rp2040
flash: 2MB
lanes: [10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21]
addresses: [2, 3, 4, 5, 6]
clock: 8
latch: 9
enable: 7
blank: low
keys: {menu: 27, up: 28}
led: 26
held_low: [1, 22] # the level shifters' /OE, and the tile's SR
