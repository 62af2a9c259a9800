display: {panel: matrix-16x16, grid: 2x1}
fps: 2
menu: {font: tiny, words: {brightness: Hell}}
pages: [{text: A}]
commands: true
