# This is p10 turned 180 degrees with each byte reversed, so no turn or mirror makes one the other.
base: p10
description: one-colour HUB12 panel whose first bit enters at R16,C8
evidence: read
source: Embien's article on DMD panels
map:
  addr: -y1:4
  clock: -x8:4 y4:4 x1:8
input: left
