# shellcheck shell=bash
# Fetches the sources of the libraries that go into the portable builds: Debian's, with Debian's
# patches applied. Source install.sh first.

# shellcheck source=scripts/lib/debian.sh
source "$ROOT/scripts/lib/debian.sh"

# Debian's source packages. Each is unpacked into a folder of its name in SOURCES.
LIBRARIES=(brotli freetype fribidi giflib harfbuzz libdeflate libjpeg-turbo libpng1.6 libwebp
    libyaml lz4 qrencode zlib)
SOURCES=$(realpath -m "${DMDPACK_SOURCES:-$ROOT/build/sources}")

# source_versions LISTS NAME SUITE: prints them, the newest first.
source_versions() {
    private_apt "$1" apt-cache madison "$2" |
        awk -v suite=" $3(-security)?/" '$0 ~ suite { print $3 }' | sort -ruV
}

# unpack_source LISTS NAME VERSION: into the folder NAME. apt checks the archive's signature.
unpack_source() {
    private_apt "$1" apt-get source --only-source --download-only "$2=$3" 2>>log &&
        dpkg-source -q --no-check --extract "$2_${3#*:}.dsc" "$2"
}

# unpack_upstream LISTS NAME VERSION: the same with only its authors' files. The mirror may lack
# Debian's part, for which apt then fails.
unpack_upstream() {
    local upstream=${3#*:}
    private_apt "$1" apt-get source --only-source --download-only "$2=$3" 2>>log
    mkdir -p "$2/debian" &&
        tar -xf "$(compgen -G "$2_${upstream%-*}.orig.tar.*[^c]")" -C "$2" --strip-components=1 &&
        find "$2" -maxdepth 1 \( -iname 'licen[cs]e*' -o -name COPYING \) -exec cat {} + >"$2/debian/copyright"
}

# download_source LISTS NAME: takes the system's own version, as the native build has. A mirror may
# list a file that it lacks, so next comes the newer release's, and only then one with fewer
# patches. The file debian/taken says which it is.
download_source() (
    local own newer version taken=
    cd "$1" || exit
    mapfile -t own < <(source_versions "$1" "$2" "$(debian_suite)")
    mapfile -t newer < <(source_versions "$1" "$2" $NEWER_SUITE)
    : >log
    for version in "${own[0]}" "${newer[0]}" "${own[@]:1}" "${newer[@]:1}"; do
        if unpack_source "$1" "$2" "$version"; then
            taken=$version
            break
        fi
    done
    if [[ -z $taken ]]; then
        unpack_upstream "$1" "$2" "${own[0]}" || { cat log >&2 && exit 1; }
        taken=${own[0]%-*}
    fi
    if [[ $taken != "${own[0]}" && $taken != "${newer[0]}" ]]; then
        taken+=" WITHOUT the patches of ${own[0]}"
        echo "warning: the mirror lacks files of the newest $2, so this is $taken" >&2
    fi
    echo "$taken" >"$2/debian/taken" && mv "$2" "$SOURCES"
)

# Downloads those that SOURCES lacks. Several builds may share it at once.
need_sources() (
    local name lists=$SOURCES/lists
    mkdir -p "$SOURCES"
    exec {lock}>"$SOURCES/lock"
    flock "$lock"
    rm -rf "$lists"
    for name in "${LIBRARIES[@]}"; do
        [[ ! -d $SOURCES/$name ]] || continue
        if [[ ! -d $lists ]]; then
            [[ $(debian_suite) ]] || die "the libraries' sources are Debian's, so this needs Debian"
            need_packages dpkg-dev
            echo "Downloading into ${SOURCES#"$ROOT"/}: the libraries' sources" >&2
            fetch_lists "$lists" deb-src "$(debian_suite)" $NEWER_SUITE
        fi
        download_source "$lists" "$name" || die "cannot download the source of $name"
    done
    rm -rf "$lists"
)
