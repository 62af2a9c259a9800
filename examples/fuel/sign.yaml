# yaml-language-server: $schema=../../schemas/sign.schema.json
# A fuel price sign, with digits that fill their rows and are set from the till.
# The board keeps the prices over a power cut.
# Try it: dmdpack preview --value petrol=1.699
display: {panel: hub75-128x64, bits: 4}
commands: true
defaults: {size: fill}

pages:
  - gap: 3%
    stack:
      - gap: 2%
        row:
          - {width: 25%, padding: [10%, 6%], text: E5, background: "#007a29"}
          - value: {name: petrol, digits: 4, decimals: 3, initial: 1.749, signed: false, keep: true}
            color: lime
      - gap: 2%
        row:
          - {width: 25%, padding: [10%, 6%], text: B7, background: "#a04800"}
          - value: {name: diesel, digits: 4, decimals: 3, initial: 1.829, signed: false, keep: true}
            color: amber
