# Checks and builds the sign on every change, and keeps the card's files and a preview.
#
# It runs the copy of dmdpack that is pinned in the folder .dmdpack; 'dmdpack init --pin' renews it.
sign:
  image: buildpack-deps:bookworm-scm # any x86-64 Linux with git will do
  rules:
    - if: $CI_PIPELINE_SOURCE == "push" && $CI_OPEN_MERGE_REQUESTS
      when: never # the merge request has a pipeline of its own
    - when: on_success
  variables:
    SCRIPT: sign.yaml
  before_script:
    - work=$(mktemp -d)
    - (cd .dmdpack && sha256sum --check dmdpack-linux-x86_64.tar.gz.sha256) || exit 1
    - tar -xzf .dmdpack/dmdpack-linux-x86_64.tar.gz -C "$work" --strip-components=1
    - export PATH="$work:$PATH"
    # If the sign needs ffmpeg, librsvg2-bin or system fonts, install them here.
  script:
    - dmdpack build -o sdcard -- "$SCRIPT"
    - dmdpack preview --at now -o preview.gif sdcard
    - |
      if [ -n "${CI_MERGE_REQUEST_DIFF_BASE_SHA:-}" ]; then
        git fetch --quiet --depth 1 origin "$CI_MERGE_REQUEST_DIFF_BASE_SHA"
        git worktree add --quiet --detach "$work/before" FETCH_HEAD
        dmdpack diff -o changes.png "$work/before/$SCRIPT" sdcard ||
          echo "There is nothing to compare, as when the sign is new. The log has the cause."
      fi
  artifacts:
    expose_as: sign
    paths: [sdcard/, preview.gif, changes.png]
