# Checks and builds the sign on every change, and keeps the card's files and a preview.
#
# It runs the copy of dmdpack that is pinned in the folder .dmdpack; 'dmdpack init --pin' renews it.
# To take dmdpack from elsewhere, set one of these variables, under the repository's
# Settings > Secrets and variables > Actions > Variables:
#   DMDPACK_DEB_URL      the address of a dmdpack .deb that suits the runner
#   DMDPACK_REPOSITORY   the git URL of dmdpack's sources; DMDPACK_REF may name a tag or commit
name: sign

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04
    env:
      SCRIPT: sign.yaml
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 2

      - name: Install dmdpack
        env:
          DMDPACK_DEB_URL: ${{ vars.DMDPACK_DEB_URL }}
          DMDPACK_REPOSITORY: ${{ vars.DMDPACK_REPOSITORY }}
          DMDPACK_REF: ${{ vars.DMDPACK_REF }}
        run: |
          pinned=dmdpack-linux-x86_64.tar.gz
          mkdir -p "$RUNNER_TEMP/dmdpack"
          if [ -n "$DMDPACK_DEB_URL" ]; then
            cd "$RUNNER_TEMP"
            curl --fail --location --output dmdpack.deb --url "$DMDPACK_DEB_URL"
            sudo apt-get update
            sudo apt-get install -y ./dmdpack.deb
          elif [ -n "$DMDPACK_REPOSITORY" ]; then
            cd "$RUNNER_TEMP/dmdpack"
            sudo apt-get update
            sudo apt-get install -y cmake pkg-config libfreetype-dev libpng-dev libyaml-dev \
              zlib1g-dev libharfbuzz-dev libfribidi-dev libgif-dev liblz4-dev \
              libqrencode-dev libdeflate-dev libjpeg-dev libwebp-dev
            git init --quiet
            git fetch --depth 1 -- "$DMDPACK_REPOSITORY" "${DMDPACK_REF:-HEAD}"
            git checkout --quiet FETCH_HEAD
            cmake -S . -B build -DDMDPACK_TESTS=OFF
            cmake --build build --parallel 4
            echo "$PWD/build" >> "$GITHUB_PATH"
          elif [ -f ".dmdpack/$pinned" ]; then
            cd .dmdpack
            sha256sum --check "$pinned.sha256"
            tar -xzf "$pinned" -C "$RUNNER_TEMP/dmdpack" --strip-components=1
            echo "$RUNNER_TEMP/dmdpack" >> "$GITHUB_PATH"
          else
            echo "::error::Set the Actions variable DMDPACK_DEB_URL or DMDPACK_REPOSITORY," \
              "or run 'dmdpack init --pin' and commit the folder .dmdpack"
            exit 1
          fi

      # If the sign needs ffmpeg, librsvg2-bin or system fonts, install them here.

      - name: Check
        run: dmdpack check --format github -- "$SCRIPT"

      - name: Build
        run: dmdpack build -o sdcard -- "$SCRIPT"

      - name: Preview
        run: dmdpack preview --at now -o preview.gif sdcard

      # A pull request is checked out merged, so the first parent is the sign as it is today.
      # Markdown shows indented lines as they are.
      - name: Compare
        if: github.event_name == 'pull_request'
        run: |
          git worktree add --quiet --detach "$RUNNER_TEMP/before" 'HEAD^1'
          printf '## Changes to the sign\n\n' >> "$GITHUB_STEP_SUMMARY"
          if dmdpack diff -o changes.png "$RUNNER_TEMP/before/$SCRIPT" sdcard > "$RUNNER_TEMP/changes"; then
            sed 's/^/    /' "$RUNNER_TEMP/changes"
          else
            echo "There is nothing to compare, as when the sign is new. The log has the cause."
          fi >> "$GITHUB_STEP_SUMMARY"

      - uses: actions/upload-artifact@v7
        with:
          name: sdcard
          path: sdcard
          if-no-files-found: error

      - uses: actions/upload-artifact@v7
        with:
          name: preview
          path: preview.gif
          if-no-files-found: error

      - uses: actions/upload-artifact@v7
        if: hashFiles('changes.png') != ''
        with:
          name: changes
          path: changes.png
