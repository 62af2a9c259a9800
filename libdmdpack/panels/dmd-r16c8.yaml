# Against p10 it is upside down and its bytes run backwards, which no turn or mirror can mend.
base: p10
description: one-colour HUB12 panel whose first bit enters at R16,C8
evidence: read
source: Embien's article on DMD panels
map:
  addr: -y1:4
  clock: -x8:4 y4:4 x1:8
input: left
