# yaml-language-server: $schema=../../schemas/sign.schema.json
# A menu for several branches, each with its own name and prices: a HUB75 panel of 128 by 64 LEDs.
display:
  panel: hub75-128x64

# For every row of branches.csv: dmdpack build --each branches.csv -o "out/{branch}"
vars: {branch: Leeds, prices: town, opens: "08:00"}

pages:
  - stack:
      - {height: 25%, size: fill, padding: 1, background: darkred, text: "${branch}"}
      - padding: [1, 2]
        duration: 4s
        enter: push left
        font: medium
        table:
          file: dishes.csv
          columns:
            - {icon: "{icon}"}
            - {text: "{dish}"}
            - {text: "£{${prices}:.2f}", align: right, color: amber}

  - include: hours.yaml
