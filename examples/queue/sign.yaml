# yaml-language-server: $schema=../../schemas/sign.schema.json
# A queue display that calls a ticket to a desk, over a notice: one HUB75 panel, 128 by 64 LEDs.
# Call the next customer, or change the notice, while the sign runs:
#   dmdpack send --value ticket=B17 --value desk=4 --value "notice=We close at 5 today"
display:
  panel: hub75-128x64

pages:
  - stack:
      - height: 22%
        background: navy
        size: 11
        row:
          - {text: Now serving, width: 68%}
          - {text: Desk}

      # Listing the characters keeps large letters small on the board.
      - size: fill
        padding: [2, 0]
        row:
          - message: {name: ticket, initial: A42, characters: A..Z0..9-, keep: true}
            width: 68%
            color: yellow
          - message: {name: desk, initial: "3", characters: A..Z0..9-, keep: true}
            color: lime

      - height: 20%
        message: {name: notice, initial: "Welcome! Please take a ticket, and a seat.", keep: true}
        color: deepskyblue
        size: 11
