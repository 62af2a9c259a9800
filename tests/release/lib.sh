# shellcheck shell=bash
# What the tests of the downloads share. They take build/release as scripts/release left it.
# shellcheck source=tests/cli/lib.sh
source "$(dirname "${BASH_SOURCE[0]}")/../cli/lib.sh"

unset DMDPACK_FIRMWARE_DIR DMDPACK_FONT_PATH TZDIR
VERSION=$("$DMDPACK" --version | cut -d ' ' -f 2)
# shellcheck disable=SC2034 # the tests use it
DOWNLOAD=$ROOT/build/release/dmdpack-$VERSION

# make_signs: copies the examples and the sampler into the current folder, each with what the native
# program makes of it.
make_signs() {
    local script
    cp -r "$ROOT/examples" signs
    mkdir signs/sampler
    (cd signs/sampler && "$ROOT/tests/release/make_sampler.sh")
    for script in signs/*/*.yaml; do
        grep -q '^display:' "$script" || continue # another script includes it
        "$DMDPACK" build "$script" -o "$script.native" >/dev/null
    done
    "$DMDPACK" firmware --board interstate75 --sign signs/cafe/sign.yaml -o signs/native.uf2 >/dev/null
}

# gives_the_native_bytes SIGNS COMMAND...: leaves in the file `inputs` what the builds read.
gives_the_native_bytes() {
    local script
    cp -r "$1" copies
    for script in copies/*/*.yaml.native; do
        script=${script%.native}
        expect 0 "${@:2}" build "$script" -o "$script.made" --depfile deps
        diff -r "$script.native" "$script.made"
        cat deps >>inputs
    done
    expect 0 "${@:2}" firmware --board interstate75 --sign copies/cafe/sign.yaml -o made.uf2
    cmp copies/native.uf2 made.uf2
}
