display:
  panel: matrix-16x16
  grid: 2x1
  brightness: [{from: "02:00", level: 80%}, {from: "22:00", level: 20%}]
fps: 5
timezone: Europe/Berlin
menu: false
defaults: {font: tiny, duration: 400ms}
programs:
  - name: night
    when: {days: sat-sun, time: 22:00-02:30, dates: 12-01..04-01}
    pages: [{clock: "%H:%M", blink_colon: true}]
  - {name: door, when: {input: 1}, pages: [{text: In}]}
  - pages: [{clock: "%a"}, {countdown: {to: 2026-03-30 00:00, format: "%Hh"}}]
alarms:
  - {time: "03:00", program: door, sound: tone.wav, duration: 5s, snooze: 1m}
