# Publishes the downloads when a tag such as v1.2.0 is pushed.
name: release

on:
  push:
    tags: ["v[0-9]*"]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04
    container: debian:12
    timeout-minutes: 60
    steps:
      - name: Install git
        run: |
          apt-get update
          apt-get install -y --no-install-recommends ca-certificates git
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - name: Check that the tag is the version in CMakeLists.txt
        run: grep -F "project(dmdpack VERSION ${GITHUB_REF_NAME#v} " CMakeLists.txt
      # With CI set, the tests would insist on actionlint, which Debian does not have.
      - name: Make and test the downloads
        run: env -u CI scripts/test release
      - name: Check that no library lacks a patch
        run: if grep WITHOUT build/sources/*/debian/taken; then exit 1; fi
      - uses: actions/upload-artifact@v7
        with:
          name: downloads
          path: build/release
          if-no-files-found: error

  # Only this job may write, and it runs none of the build's tools.
  publish:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: downloads
      - name: Publish
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum --check SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes SHA256SUMS dmdpack*
