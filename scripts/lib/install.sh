# shellcheck shell=bash
# What the scripts share: installing what the machine lacks, and building. ROOT is the checkout.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

# What the host tool is built with.
BUILD_PACKAGES=(gcc libc6-dev make cmake pkg-config libfreetype-dev libpng-dev libyaml-dev
    zlib1g-dev libharfbuzz-dev libfribidi-dev libgif-dev liblz4-dev libqrencode-dev libdeflate-dev
    libjpeg-dev libwebp-dev tzdata)

die() {
    printf '%s: %s\n' "${0##*/}" "$*" >&2
    exit 1
}

cores() {
    getconf _NPROCESSORS_ONLN
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        die "run this as root, or install sudo, so that it can run: $*"
    fi
}

# Packages are matched by what they provide too: pkg-config, for one, may come from pkgconf.
installed_packages() {
    # shellcheck disable=SC2016 # the fields are dpkg-query's
    dpkg-query -W -f '${db:Status-Status} ${Package}, ${Provides}\n' |
        sed -n 's/ ([^)]*)//g; s/^installed //p' | tr -s ', ' '\n'
}

# package_version NAME: prints nothing if it is not installed.
package_version() {
    # shellcheck disable=SC2016 # the field is dpkg-query's
    dpkg-query -W -f '${Version}\n' "$1" 2>/dev/null | sed -n 1p || true
}

# need_packages NAME...: installs the Debian packages that are missing, and says which.
need_packages() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian or Ubuntu; assuming that the equivalents are installed: $*" >&2
        return
    fi
    local name installed missing=()
    installed=$(installed_packages)
    for name in "$@"; do
        grep -qxF -- "$name" <<<"$installed" || missing+=("$name")
    done
    if ((${#missing[@]} > 0)); then
        echo "Installing: ${missing[*]}" >&2
        as_root apt-get update -qq >&2
        as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
    fi
}

# need_node_modules [FOLDER]: installs Node and the packages of that folder's package-lock.json, or
# of the tests', unless they are there.
# shellcheck disable=SC2120 # most callers want the tests'
need_node_modules() {
    local folder=${1:-tests}
    command -v node >/dev/null || need_packages nodejs
    command -v npm >/dev/null || need_packages npm
    (($(node -p 'parseInt(process.versions.node)') >= 18)) ||
        die "Node 18 or later is needed; this is $(node --version)"
    local installed=$ROOT/$folder/node_modules/.installed-lock.json
    if ! cmp -s "$ROOT/$folder/package-lock.json" "$installed"; then
        echo "Installing into $folder/node_modules: the npm packages of $folder/package.json" >&2
        (cd "$ROOT/$folder" && npm ci >&2)
        cp "$ROOT/$folder/package-lock.json" "$installed"
    fi
}

# Puts actionlint on the PATH. Debian does not have it, so it comes from conda-forge if micromamba is
# there. Otherwise this says what is skipped and returns false, or with CI set the script fails.
need_actionlint() {
    local folder=$ROOT/build/actionlint
    PATH=$PATH:$folder/bin
    if ! command -v actionlint >/dev/null && command -v micromamba >/dev/null; then
        echo "Installing into build/actionlint: conda-forge's actionlint" >&2
        micromamba create -q -y -p "$folder" --override-channels -c conda-forge actionlint >&2
    fi
    command -v actionlint >/dev/null && return
    [[ -z ${CI:-} ]] || die "there is no actionlint, and no micromamba to install it with"
    echo "skipped: checking workflows, which needs actionlint or micromamba" >&2
    return 1
}

# configure FOLDER [CMAKE OPTION...]: with CI set, warnings are errors.
configure() {
    local werror=OFF
    [[ -z ${CI:-} ]] || werror=ON
    cmake -S "$ROOT" -B "$1" -DDMDPACK_WERROR=$werror "${@:2}" >/dev/null
}

# compile_targets FOLDER [TARGET...]: prints the build's log only if it has warnings or errors.
compile_targets() {
    local log=$1/build.log
    echo "Building in ${1#"$ROOT"/}" >&2
    if ! cmake --build "$1" --parallel "$(cores)" ${2:+--target} "${@:2}" >"$log" 2>&1; then
        cat "$log" >&2
        die "the build failed"
    fi
    grep -A 4 'warning:' "$log" >&2 || true
}

# Builds build/dmdpack.
build_command() {
    need_packages "${BUILD_PACKAGES[@]}"
    configure "$ROOT/build"
    compile_targets "$ROOT/build" dmdpack_cli
}

# Prints the comment that opens the running script.
usage() {
    sed -n '2,/^set/s/^# \{0,1\}//p' "$ROOT/scripts/${0##*/}"
}
