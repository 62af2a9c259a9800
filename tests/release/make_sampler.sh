#!/usr/bin/env bash
# Writes, into the current folder, signs that go through each built-in library and some character
# sets. The examples alone leave out most of them.
set -euo pipefail
FONTS=/usr/share/fonts

picture() { ffmpeg -nostdin -v error -f lavfi -i testsrc2=s=150x70:r=2:d=1 "${@:2}" "$1"; }
picture photo.jpg -frames:v 1
picture lossy.webp -frames:v 1
picture lossless.webp -frames:v 1 -lossless 1
picture moving.webp
picture moving.gif
picture deep.png -frames:v 1 -pix_fmt rgba64be

cp $FONTS/truetype/{lohit-devanagari/Lohit-Devanagari,inter-vf/Inter.var,noto/NotoColorEmoji}.ttf \
    $FONTS/opentype/tlwg/Loma.otf .
woff2_compress Lohit-Devanagari.ttf >/dev/null 2>&1
sed 's/^FONT .*/FONT -a-b-medium-r-normal--6-60-72-72-p-40-koi8-r/; s/^CHARSET_/OTHER_/' \
    "$(dirname "$0")/../../fonts/tiny.bdf" | bdftopcf 2>/dev/null | gzip >koi8.pcf.gz

# table ENCODING ICONV_NAME TEXT
table() {
    printf 'word\n%s\n' "$3" | iconv -f UTF-8 -t "$2" >"$1.csv"
    cat >"$1.yaml" <<END
display: {panel: p10, grid: 3x1}
encoding: $1
fonts: {world: {file: unifont.otf, size: 16}}
pages: [{each: $1.csv, text: "{word}", font: world}]
END
}
table shift_jis CP932 パン屋
table windows-1258 CP1258 'Phở bò'
table gb18030 GB18030 '面包 €ß'

cat >sign.yaml <<'END'
display: {panel: hub75-64x32, grid: 2x1}
timezone: US/Pacific
fonts:
  woff2: {file: Lohit-Devanagari.woff2, size: 18}
  variable: {file: Inter.var.ttf, size: 15, weight: 650}
  cff: {file: Loma.otf, size: 17}
  emoji: {file: bold, fallback: [NotoColorEmoji.ttf]}
  legacy: koi8.pcf.gz
defaults: {duration: 1s}
pages:
  - image: photo.jpg
  - image: lossy.webp
  - image: lossless.webp
  - image: moving.webp
  - image: moving.gif
  - image: deep.png
  - qr: CAFÉ
  - {text: क्षत्रिय, font: woff2}
  - {text: AVA office, font: variable}
  - {text: น้ำที่นี่, font: cff}
  - {text: 👍🏽 🇮🇹, font: emoji}
  - {text: П, font: legacy}
  - text: "{time}"
END
