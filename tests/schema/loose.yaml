# A valid script in the loosest spellings. The reader and the schema must both take it.
Display:
  PANEL: {base: P10, led colour: Amber}
  grid: 2 × 1
  rotate: 180
  gamma: 2,2
  bits: "1"
  refresh: 200 Hz
  power-limit: 1,5 A
  player: Pico
  brightness:
    - {from: 7:00, level: 100}
    - {from: 10pm, level: 12.5 %}
fps: 25
timezone: Europe/Berlin
weekdays: [Mo, Di, Mi, Do, Fr, Sa, So]
fonts:
  double: {file: tiny, scale: 2, fallback: small}
defaults: &look
  colour: LightGrey
  align: Centre
menu: {words: {on: An, no: Nein}}
programs:
  - name: 2026
    when:
      - {days: Mon - Fri, time: "09:00-12:00, 12:30–1pm", dates: 2026-12-01..2027-01-06}
      - {days: [sat, Sunday], input: 1}
    pages:
      - {text: 007, color: 000066, duration: "1,5 s"}
      - {text: NO, color: 274e97, duration: 2, wrap: yes, invert: True}
      - {text: true, background: "#F80", outline: true, blink: 500MS, border: true}
      - {text: ~, enter: Wipe Up_Left, exit: {Effect: sweep, direction: counterclockwise}}
      - {text: [1, {text: 2.50, font: double}], scroll: LEFT, speed: 12.5}
      - <<: *look
        zones:
          - &half {box: [0, 0, 32, 16], clock: "%H:%M"}
          - {box: [32, 0, 32, 16], pages: [{temperature: f}, {value: {name: n, initial: 7}}]}
      - zones:
          - {<<: *half, digit_change: roll}
      - countdown: 2026-12-31T23:00:00Z
      - each: loose.csv
        text: {item}
        color: "{colour}"
        duration: "{seconds}s"
  - {name: wake, when: Manual, pages: [{}]}
alarms:
  - {time: 06:30, days: weekdays, program: Wake, snooze: none}
