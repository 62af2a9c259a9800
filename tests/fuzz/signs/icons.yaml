display: {panel: hub75-32x16, bits: 2}
fps: 4
defaults: {duration: 1s}
pages:
  - {icon: cup, align: left, outline: blue}
  - {text: [{icon: sun, color: red}, a, {image: reef.gif}], scroll: left, loop: true, threshold: 99}
