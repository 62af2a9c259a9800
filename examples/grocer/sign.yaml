# yaml-language-server: $schema=../../schemas/sign.schema.json
# A grocer's window in full colour, 128 by 64 LEDs, with the day's offers from a spreadsheet.
display:
  panel: hub75-128x64

pages:
  - each: offers.csv
    row:
      - {width: 48, icon: "{icon}"}
      - stack:
          - {height: 40%, text: "{item}", color: "{color}"}
          - {text: "£{price:.2f}", size: fill}
