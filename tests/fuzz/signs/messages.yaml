display: {panel: hub75-32x16, bits: 2}
fps: 5
menu: false
fonts: {sans: {file: DejaVuSans.ttf, size: 7}}
pages:
  - duration: 1s
    stack:
      - {message: {name: a, initial: "11111111111", characters: "1", keep: true}, font: tiny, loop: true}
      - {message: {name: b, initial: fi, characters: fi}, font: sans, outline: red, background: navy}
