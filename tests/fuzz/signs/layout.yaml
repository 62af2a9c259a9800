display: {panel: hub75-32x16, bits: 2}
menu: false
pages:
  - duration: 1s
    padding: [0, 5%]
    gap: 1
    stack:
      - {height: 40%, text: Hi, padding: {left: 2}}
      - row: [{width: 8, image: cup.png}, {zones: [{box: [10%, 0, 90%, 100%], text: "7"}]}]
  - {text: ["A", {text: b, size: 6}], size: fill, vertical: true, duration: 1s}
  - {clock: "%H", size: 11, overflow: shrink, duration: 1s}
