display: {panel: max7219-fc16, grid: 4x4}
fps: 2
pages:
  - {qr: "1", duration: 1s}
  - {each: menu.csv, text: "{price}", overflow: clip, font: tiny}
