name: dmdpack
description: Checks and builds an LED sign, and says in a pull request what changes.
branding:
  icon: grid
  color: red

inputs:
  script:
    description: The sign's script
    default: sign.yaml
  output:
    description: The folder for the card's files
    default: sdcard
  strict:
    description: Whether a warning fails the run too
    default: "false"

# Inputs reach the commands through the environment, so whatever they hold stays text.
runs:
  using: composite
  steps:
    - name: Install dmdpack
      shell: bash
      run: |
        pinned=dmdpack-linux-x86_64.tar.gz
        if [ -f ".dmdpack/$pinned" ]; then
          folder=$(mktemp -d -p "$RUNNER_TEMP")
          cd .dmdpack
          sha256sum --check "$pinned.sha256"
          tar -xzf "$pinned" -C "$folder" --strip-components=1
          echo "$folder" >> "$GITHUB_PATH"
        else
          # shellcheck source=/dev/null
          source "$GITHUB_ACTION_PATH/scripts/lib/install.sh"
          CI='' build_command
          echo "$GITHUB_ACTION_PATH/build" >> "$GITHUB_PATH"
        fi

    - name: Build
      shell: bash
      env:
        SCRIPT: ${{ inputs.script }}
        OUTPUT: ${{ inputs.output }}
        STRICT: ${{ inputs.strict }}
      run: |
        case $STRICT in
          true) strict=(--strict) ;;
          false) strict=() ;;
          *) echo "::error::The input 'strict' takes true or false"; exit 1 ;;
        esac
        dmdpack build --format github "${strict[@]}" --output="$OUTPUT" -- "$SCRIPT"

    # Markdown shows indented lines as they are.
    - name: Compare
      if: github.event_name == 'pull_request'
      shell: bash
      env:
        SCRIPT: ${{ inputs.script }}
        OUTPUT: ${{ inputs.output }}
        BASE: ${{ github.event.pull_request.base.sha }}
      run: |
        folder=$(mktemp -d -p "$RUNNER_TEMP")
        git cat-file -e "$BASE" 2> /dev/null || git fetch --quiet --depth 1 origin "$BASE"
        git worktree add --quiet --detach "$folder/before" "$BASE"
        printf '## Changes to the sign\n\n' >> "$GITHUB_STEP_SUMMARY"
        if dmdpack diff -- "$folder/before/$SCRIPT" "$OUTPUT" > "$folder/changes"; then
          sed 's/^/    /' "$folder/changes"
        else
          echo "There is nothing to compare, as when the sign is new. The log has the cause."
        fi >> "$GITHUB_STEP_SUMMARY"
