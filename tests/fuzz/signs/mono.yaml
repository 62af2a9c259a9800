display: {panel: matrix-16x16, grid: 2x1, wiring: serpentine, rotate: 180}
fps: 10
fonts:
  own: {file: tiny.bdf, scale: 2, fallback: [small]}
pages:
  - {text: Hi, font: own, duration: 1s, enter: wipe left, exit: {effect: snow, duration: 200ms, seed: 3}}
  - {text: "one two three four", font: tiny, overflow: pages, duration: 300ms, border: still}
  - {image: cup.png, scroll: up, loop: true, speed: 40, dither: diffusion, invert: true}
