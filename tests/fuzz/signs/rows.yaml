display: {panel: hub75-64x32, bits: 2}
menu: false
fps: 4
pages:
  - duration: 1s
    enter: push up
    table:
      file: menu.csv
      header: {color: rainbow, titles: [A, B]}
      columns: [{text: "{item}", scroll: auto}, {text: "{price:,.1f}", width: 30%}]
  - background: {gradient: [navy, red], direction: down-left, speed: 40}
    stack:
      - {height: 8, value: a, color: {gradient: [white, lime], direction: up}}
      - {size: fill, duration: 500ms, table: {file: menu.csv, rows: 3, columns: [price]}}
  - each: {file: menu.csv, where: {item: [Mint tea, ""]}}
    when: {dates: [{from: 1 Dec, to: 12-24}, Jan 2]}
    size: fill
    stack: [{text: "{item}"}, {text: "{price}"}]
