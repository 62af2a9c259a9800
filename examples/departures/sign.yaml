# yaml-language-server: $schema=../../schemas/sign.schema.json
# A live departure board of two pages, with a clock and a notice: three HUB75 panels, 192 by 64 LEDs.
# departures.csv and later.csv give the first trains. Change any cell while the sign runs:
#   dmdpack send --value to2=Hull --value plat2=9 --value "notice=Lifts are out of order"
# A page holds at most 16 live fields. These have 14: three rows of four, the clock and the notice.
display:
  panel: hub75-64x64
  grid: 3x1
timezone: Europe/London

pages:
  - each: pages.csv
    duration: 10s
    stack:
      - height: 13
        background: navy
        padding: [0, 2]
        font: medium
        row:
          - {text: [{icon: train}, " {Title}"], align: left}
          - {clock: "%H:%M", align: right, color: yellow, blink_colon: true}
      - padding: [1, 2]
        gap: 5
        table:
          file: "{File}"
          rows: 3
          header: {titles: [Time, To, Plat, Status], color: lightgreen}
          columns:
            - {message: {name: "time{Row}", initial: "{Time}"}, scroll: none}
            - {message: {name: "to{Row}", initial: "{Destination}"}, color: amber}
            - {message: {name: "plat{Row}", initial: "{Platform}"}, align: center}
            - {message: {name: "status{Row}", initial: "{Status}"}, color: deepskyblue, width: 44}
      - height: 10
        background: navy
        message: {name: notice, initial: Please keep your luggage with you, keep: true}
