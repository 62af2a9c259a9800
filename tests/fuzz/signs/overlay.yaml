display: {panel: hub75-32x16, bits: 2}
menu: false
pages:
  - duration: 1s
    zones:
      - {box: [0, 0, 16, 16], image: cup.png}
      - {box: [4, 4, 16, 8], clock: "%p", font: tiny, digit_change: fade}
      - {box: [18, 0, 14, 16], text: i, font: tiny, align: right}
