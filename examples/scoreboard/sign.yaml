# yaml-language-server: $schema=../../schemas/sign.schema.json
# A scoreboard, with a game clock and scores that outlive a power cut.
# Try it: dmdpack preview --timer game=start --value home=68 --value away=71
# On the board: dmdpack send --value home=70. UP starts and stops the clock, and DOWN resets it.
display: {panel: hub75-128x64, bits: 4}
defaults: {size: fill}

pages:
  - gap: 2
    stack:
      - timer: {name: game, from: "10:00", start: up, stop: up, reset: down}
        color: amber
      - height: 12
        gap: 4
        row:
          - {text: HOME, background: "#0038a8", padding: 1}
          - {text: AWAY, background: "#a80018", padding: 1}
      - gap: 4
        row:
          - value: {name: home, signed: false, keep: true}
          - value: {name: away, signed: false, keep: true}
