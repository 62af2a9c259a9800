# yaml-language-server: $schema=../../schemas/sign.schema.json
# A live departure board with a header and a clock: three HUB75 panels, 192 by 64 LEDs.
# departures.csv gives the first trains. Change any cell while the sign runs:
#   dmdpack send --value time2=08:44 --value to2=Sheffield --value "status2=Platform 10"
display:
  panel: hub75-64x64
  grid: 3x1
timezone: Europe/London

pages:
  - stack:
      - height: 13
        background: navy
        padding: [0, 2]
        font: medium
        row:
          - {text: Departures, align: left}
          - {clock: "%H:%M", align: right, color: yellow, blink_colon: true}

      # The columns size themselves. A text that is too long for its column scrolls.
      - padding: [1, 2]
        gap: 5
        color: amber
        table:
          file: departures.csv
          header: {titles: [Time, To, Status], color: lightgreen}
          columns:
            - {message: {name: "time{Row}", initial: "{Time}"}, color: white, scroll: none}
            - {message: {name: "to{Row}", initial: "{Destination}"}}
            - {message: {name: "status{Row}", initial: "{Status}"}, color: deepskyblue, width: 52}
