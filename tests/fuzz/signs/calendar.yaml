display:
  panel: matrix-16x16
  brightness: [{from: "02:00", level: 80%}, {from: "22:00", level: 20%}]
fps: 5
timezone: Europe/Berlin
location: [52.5, 13.4]
menu: false
defaults: {font: tiny, duration: 400ms}
programs:
  - {when: {dates: 2026-03-28..2026-03-30, time: {from: sunset-15m, to: sunrise}}, pages: [{text: N}]}
  - pages:
      - {text: A, when: {days: odd, dates: 2026-03-27..2026-03-31}}
      - {text: B, enter: wipe}
      - {text: C, when: [{input: 1}, {time: 01:00-03:01}]}
      - zones: [{box: [0, 0, 8, 8], pages: [{text: D, when: {input: 2}}, {text: E}]}]
