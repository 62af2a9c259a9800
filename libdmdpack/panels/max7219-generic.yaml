base: max7219-fc16
description: single MAX7219 module whose digits are its columns
evidence: read
source: the digit and segment order that drivers use for this module
map:
  addr: -x1:8
  clock: y1:8
