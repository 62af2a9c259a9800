# yaml-language-server: $schema=../../schemas/sign.schema.json
# A grocer's window in full colour, 128 by 64 LEDs, with the day's offers from a spreadsheet.
display:
  panel: hub75-128x64

pages:
  - duration: 5s
    border: {color: {gradient: rainbow, speed: 40}}
    stack:
      - {height: 18, row: [{icon: apple}, {icon: carrot}, {icon: bread}, {icon: fish}, {icon: chilli}]}
      - {text: FRESH, size: fill, color: {gradient: [yellow, lime, green], direction: down}}
      - {height: 12, text: from farm to table, font: medium}

  - each: offers.csv
    enter: push left
    stack:
      - {height: 19, text: "{item}", background: {gradient: [indigo, crimson]}}
      - row:
          - {width: 48, icon: "{icon}"}
          - {text: "£{price:.2f}", size: fill, color: {gradient: [white, "{color}"], direction: down}}

  - enter: iris open
    stack:
      - {text: OPEN, font: huge, letter_spacing: 3, color: {gradient: rainbow, speed: 40}}
      - height: 20
        text: [{icon: clock}, " 8 till 8  ", {icon: truck}, " Free delivery  ", {icon: card}, " Cards welcome  "]
        background: {gradient: [navy, indigo]}
        scroll: left
        loop: true
