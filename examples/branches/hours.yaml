# A page that every sign of the chain can include.
pages:
  - enter: wipe right
    padding: 4
    stack:
      - {height: 35%, size: fill, text: Open daily from}
      - {size: fill, color: lime, text: "${opens}"}
