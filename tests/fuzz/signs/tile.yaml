display:
  panel:
    driver: mbi5153
    size: 16x4
    colors: [R, G]
    lines: [R, G]
    map: {lane: "c1:2", addr: "y1:4", clock: "-x1:16"}
pages:
  - {background: amber, duration: 100ms}
  - {image: sunset.png, fit: stretch, duration: 100ms}
