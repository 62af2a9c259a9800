display: {panel: matrix-16x16, grid: 2x1}
fps: 5
menu: false
defaults: {font: tiny}
pages:
  - duration: 1s
    stack:
      - value: {name: score, digits: 2, keep: true}
      - timer: {name: game, from: "0:03", to: 1s, format: "%S", start: up, stop: {key: up, input: 1}, reset: down}
