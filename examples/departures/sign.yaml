# yaml-language-server: $schema=../../schemas/sign.schema.json
# A departure board from a spreadsheet, with a header and a clock: three HUB75 panels, 192 by 64 LEDs.
# To change the trains, edit departures.csv and build again. The columns size themselves.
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

      # As many rows show as fit, and then the next ones push them up.
      - duration: 5s
        enter: push up
        padding: [1, 2]
        color: amber
        table:
          file: departures.csv
          header: {color: deepskyblue}
          columns:
            - "{Time:%H:%M}"
            - {text: "{Destination}", scroll: auto, loop: true}
            - Plat
            - {text: "{Status}", color: "{Color}"}
