base: max7219-fc16
description: MAX7219 module wired as the Parola board
evidence: read
source: the digit and segment order that drivers use for this module
map:
  addr: y1:8
  clock: -x1:8
