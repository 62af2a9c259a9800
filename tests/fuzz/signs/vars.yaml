x-look: &look {color: "${ink}"}
vars: {ink: red, branch: "{Leeds}", size: 2x1, unset: }
include: []
display: {panel: p10, grid: "${size}"}
pages:
  - {<<: *look, text: "$$${branch} $${x}", scroll: auto}
