display: {panel: p10, grid: 2x1}
fps: 5
menu: false
pages:
  - duration: 1s
    row:
      - {width: 16, clock: {face: analog, second_hand: true, second_color: red}}
      - stack:
          - {bar: {name: level, min: -1, max: 2.5, direction: left}}
          - value: {name: level, decimals: 1, signed: true, prefix: "=", suffix: C, decimal_mark: ","}
            font: segment
            size: 8
