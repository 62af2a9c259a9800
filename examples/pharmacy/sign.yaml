# yaml-language-server: $schema=../../schemas/sign.schema.json
# An upright pharmacy sign: two 64x32 panels on end, 32 by 128 LEDs, under a green cross.
display:
  panel: hub75-64x32
  grid: 2x1
  rotate: 90
timezone: Europe/London
defaults: {color: lime, size: fill}

pages:
  - gap: 2
    stack:
      - height: 32
        pages:
          - {icon: pharmacy, color: lime, duration: 2s, enter: iris open}
          - {icon: pharmacy, color: white, duration: 1s, enter: iris open}
      - pages:
          - {text: OPEN, vertical: true, color: white, enter: wipe down}
          - {text: PHARMACY, vertical: true, scroll: up, size: 32}
          - duration: 6s
            stack:
              - {clock: "%H\n%M", height: 50%, color: white}
              - icon: thermometer
              - {temperature: C, height: 16}
          - enter: push up
            gap: 4
            stack: [{icon: pill}, {icon: syringe}, {icon: wheelchair}]
