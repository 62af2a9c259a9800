# shellcheck shell=bash
# Seeds and dictionaries for scripts/fuzz, made from the project's own files and tools.
# ROOT and BUILD must be set. seeds_NAME fills the current folder, and words_NAME prints the target's dictionary.

FUZZ=$ROOT/tests/fuzz
ASSETS=$BUILD/tests/fuzz/assets
WAV_8_BIT='\1\0\1\0\x40\x1f\0\0\x40\x1f\0\0\1\0\x08\0'

# yaml_blocks PAGE: each YAML block of a manual page, as a file.
yaml_blocks() {
    awk -v name="$(basename "$1" .md)" '/^```/ { file = /^```yaml/ ? name ++count ".yaml" : ""; next }
        file { print >file }' "$1"
}

# schema_words NAME: every key, keyword and example of a schema.
schema_words() {
    jq -r '.. | objects | ((.properties // {} | keys[] + ": "), (.enum, .examples | arrays[] | scalars))
        | tostring | select(test("^[ !#-\\[\\]-~]{1,40}$")) | "\"\(.)\""' "$ROOT/schemas/$1.schema.json" | sort -u
    printf '"%s"\n' '\x0a  - ' '\x0a    ' '&a ' '*a' '<<: ' '|\x0a' '!!str ' '---' '\xef\xbb\xbf' '\xc2\xa0' \
        0 -1 255 256 32767 65535 65536 2147483647 4294967296 1e9 0.0001 nan
}

# A script for each family in the reference's table of effects.
effect_scripts() {
    local family
    awk -F '`' '/^\| Family/ { on = 1 } !NF { on = 0 } on && $2 { print $2 }' "$ROOT/docs/reference.md" |
        while read -r family; do
            printf 'display: {panel: p10}\npages:\n  - {text: Hi, duration: 1s, enter: %s, exit: %s}\n' \
                "$family" "$family" >"effect-$family.yaml"
        done
}

# What a script may name besides the files that CMake copies. The harness points TZDIR there too.
add_assets() {
    mkdir -p "$ASSETS/Europe"
    cp /usr/share/zoneinfo/Europe/Berlin "$ASSETS/Europe"
    wav "$ASSETS/tone.wav" "$WAV_8_BIT"
}

seeds_script() {
    add_assets
    local file
    for file in "$ROOT"/examples/*/sign.yaml; do
        # System fonts are out of a fuzzed script's reach.
        sed -E 's/[A-Za-z_-]+\.(ttf|otf|ttc)/tiny.bdf/g; s/size: [0-9]+,? *//' "$file" \
            >"$(basename "${file%/*}").yaml"
    done
    for file in "$ROOT"/docs/*.md; do
        yaml_blocks "$file"
    done
    cp "$FUZZ"/signs/*.yaml "$ROOT/tests/schema/loose.yaml" .
    effect_scripts
}

words_script() {
    schema_words sign
    printf '"%s"\n' cup.png reef.gif menu.csv tiny.bdf p10.yaml tone.wav Europe/Berlin '{item}' 1ms 24h 100% 4A 12-31 02-29 \
        24:00 2099-12-31 %H %M %S %p %A %B %j '\xd8\xb3\xd9\x84' '\xd7\xa9' '\xe4\xb8\xad' '\xcc\x81' \
        '\xe2\x80\x8d' '\xe2\x80\xae' '\xc2\xad' '\\n' '\\t' '\\ud83d\\ude00' '\xe3\x80\x80'
}

seeds_profile() {
    cp "$ROOT"/libdmdpack/panels/*.yaml .
    yaml_blocks "$ROOT/docs/panels.md"
}

words_profile() {
    schema_words panel
    printf '"%s"\n' x1:8 y1:4 c1:3 -y4:4 '^y4' '^x1' '^c1' 0x p10.yaml
}

seeds_board() {
    cp "$ROOT"/libdmdpack/boards/*.yaml .
    yaml_blocks "$ROOT/docs/boards.md"
    printf '%s\n' 'base: limelight' 'lanes: 10' \
        'bus: {data: [11, 12, 13, 14, 15, 16, 17, 18], select: 19, read: 20, clock: 21}' >bus.yaml
}

words_board() {
    schema_words board
    printf '"%s"\n' GP29 GP30 D13 A5 512kB 16MB
}

seeds_csv() {
    cp "$ROOT"/examples/*/*.csv "$ROOT"/tests/schema/*.csv .
    printf 'sep=;\r\nMenu;;\r\nItem;Unit  Price\r\n"Caf\xe9 ""au""\r\nlait";1,50\r\n;;\r\n' >windows
    printf 'item,price\n\xd7\xe0\xe9,2\n\x83\x70\x83\x93,3\n' >code-page
    printf 'item;price\n1.234,5\n-2e-1\n25/12/27 6:05 PM\nFri, 5 Mar 2027 18:30:00\n' >formats
    printf 'item\tprice\rtea\t=" 2"\r' | iconv -t UTF-16 >utf-16
    printf 'item,price\n€ tea,2\n' | iconv -f UTF-8 -t UTF-16BE >utf-16-big
}

words_csv() {
    printf '"%s"\n' sep= item price 'unit price' '\x22\x22' '\x22,\x22' '\x0d\x0a' '\xef\xbb\xbf' '\xff\xfe' \
        '\xfe\xff' '\xff\xfe\x00\x00' '\x3d\xd8\x00\xde' '\xc2\xa0' '\xe2\x80\xa8' 'PK\x03\x04'
}

seeds_font() {
    { sed '/^CHARS /q' "$ROOT/fonts/tiny.bdf" | grep -v '^COMMENT' &&
        sed -n '/^ENCODING 65$/,/^ENCODING 68$/p' "$ROOT/fonts/tiny.bdf" | sed '1s/^/STARTCHAR A\n/' | sed '$d' | sed '$d'; } >cut.bdf
    sed 's/^CHARS .*/CHARS 3/; $a ENDFONT' cut.bdf >strict.bdf
    sed '/^CHARS /d' cut.bdf >loose.bdf
    sed 's/ISO10646/GB2312.1980/; s/^ENCODING 66/ENCODING 12321/' loose.bdf >legacy.bdf
    gzip <loose.bdf >loose.bdf.gz
    printf 'ttcf\0\1\0\0\0\0\0\1\0\0\0\x10OTTO\0\1\0\0\0\0\0\0head\0\0\0\0\0\0\0\x2c\0\0\0\4' >cut.ttc
}

words_font() {
    printf '"%s"\n' STARTFONT STARTCHAR ENDCHAR ENDFONT BITMAP 'ENCODING -1 ' 'BBX 0 0 0 0' 'DWIDTH ' 'CHARS ' 4096 \
        'PIXEL_SIZE ' KOI8 JISX0212 cp1255 'FONT -------------' wOFF '\x01fcp' '\x0d'
}

seeds_picture() {
    add_assets
    local source='testsrc2=s=16x16:r=5:d=0.4' name
    ffmpeg -nostdin -v error -f lavfi -i "$source" -frames:v 1 -pix_fmt rgba a.png -frames:v 1 a.jpg \
        -frames:v 1 a.webp -frames:v 1 a.tif moving.apng moving.gif moving.webp a.{mp4,mkv,avi,flv,wmv,ogv,ts,y4m} \
        -c:v libx265 -x265-params log-level=none:info=0 hevc.mov
    ffmpeg -nostdin -i a.mp4 -f null - 2>log
    avifenc -s 10 --irot 1 --imir 0 --crop 0,0,8,8 a.png a.avif
    ffmpeg -nostdin -v error -f lavfi -i color=red@0.5:128x64,format=rgba -frames:v 1 wide.png
    avifenc -s 10 --grid 2x1 wide.png grid.avif
    heif-enc wide.png -o a.heic
    printf '\xff\xd8\xff\xe1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\1\1\x12\0\3\0\0\0\1\0\6\0\0\0\0\0\0' >turned.jpg
    tail -c +3 a.jpg >>turned.jpg
    for name in cup.png picture; do
        printf '<?xml version="1.0"?><!DOCTYPE svg [<!ENTITY a "<b>">]><!-- c --><svg width="1.5e1mm" viewBox="0 0 2 1">
            <style><![CDATA[a { fill: url(#b) }]]></style><image xlink:href="%s#a"/></svg>' "$name" >"$name.svg"
    done
    gzip -c picture.svg >a.svgz
    iconv -t UTF-16 picture.svg >utf-16.svg
} >/dev/null

words_picture() {
    printf '"%s"\n' eXIf gAMA acTL EXIF ANMF VP8X grid dimg auxl prem idat colrnclx clap moof moov '<use ' href= \
        'data:' 'file://' %20 '&amp;' '@import' height= ': Video: ' '/bt2020/' '/smpte2084' 'alpha_mode      : 1' \
        'major_brand     : avis' '\xff\xc2' '\xff\xd9' '\x00\x00\x00\x01' '\xff\xff\xff\xff' \
        '\x4e\x01\xa5' '[info] 0.080000'
}

# wav FILE FORMAT: a file with that `fmt ` chunk, an odd-sized chunk to skip, and 48 bytes of samples.
wav() {
    printf '%b' "$2" >format
    printf 'RIFF\xff\xff\xff\xffWAVEfmt %b\0\0\0%bLIST\1\0\0\0x\0data\x30\0\0\0%s' \
        "\\x$(printf %x "$(wc -c <format)")" "$2" "$(printf '%s' {a..x} {A..X})" >"$1"
    rm format
}

seeds_wav() {
    wav 8-bit "$WAV_8_BIT"
    wav stereo-16-bit '\1\0\2\0\x44\xac\0\0\x10\xb1\2\0\4\0\x10\0'
    wav slow-double '\3\0\1\0\x1e\0\0\0\xf0\0\0\0\x08\0\x40\0'
    wav extensible-24-bit '\xfe\xff\1\0\xc8\0\0\0\x58\2\0\0\3\0\x18\0\x16\0\x18\0\4\0\0\0\1\0\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71'
}

words_wav() {
    printf '"%s"\n' RIFF WAVE 'fmt ' data '\xfe\xff' '\x00\x00\x80\x7f' '\x00\x00\xc0\x7f' '\xff\xff\xff\xff'
}

# One with no history for each form of rule, and real ones from the system's database.
seeds_tzif() {
    local rule count=0 header
    header=$(printf 'TZif3' && printf '\\0%.0s' {1..34} && printf '\\1\\0\\0\\0\\1\\0\\0\\x0e\\x10\\0\\0\\0')
    for rule in 'A-1B,M3.5.0,M10.5.0/3' '<-02>2<-01>,M3.5.0/-1,M10.5.0/0' 'A-10:30B-11,J60/1:02:03,100' 'A0'; do
        count=$((count + 1))
        printf '%b%b\n%s\n' "$header" "$header" "$rule" >"rule$count"
    done
    cp /usr/share/zoneinfo/{Asia/Kathmandu,Australia/Lord_Howe,Pacific/Apia} .
}

words_tzif() {
    printf '"%s"\n' TZif ,M ,J .5.6 /167 /-167 :59 365 '\x7f\xff\xff\xff' '\x80\x00\x00\x00' '\x00\x00\x00\x00'
}

# The 16 bytes in front are a scenario: a plain board, on which MENU and then UP are pressed.
seeds_pack() {
    add_assets
    local script
    for script in "$FUZZ"/signs/*.yaml; do
        cp "$script" "$ASSETS/seed.yaml"
        "$ROOT/build/dmdpack" build "$ASSETS/seed.yaml" -o card >/dev/null
        printf '\0\0\0\0\0\0\0\x10\x20\x30\x01\0\x02\0\x01\0' | cat - card/SIGN.DMD >"$(basename "$script" .yaml)"
    done
    rm -r card "$ASSETS/seed.yaml"
}

words_pack() {
    printf '"%s"\n' DRIV PLAY PROG FRAM INDX LIVE CALN MESG when wall name page info '\xff\xff\xff\x7f' '\x00\x00\x00\x80' \
        '\xff\xff\xff\xff' '\x00\x00\x00\x00' '\x01\x00\x00\x00'
}

# keep_card NAME: makes a seed of card.img.
keep_card() {
    node "$FUZZ/sparse.js" card.img >"$1"
    rm card.img
}

# The file is all zeros, which take no room. The holes put it in pieces.
seeds_fat() {
    export MTOOLS_SKIP_CHECK=1
    head -c 40000 /dev/zero >data
    mkdir holes
    truncate -s 1 holes/{1..7}{A,B}

    truncate -s 4M card.img
    mkfs.fat --invariant -F 16 -s 1 -f 1 card.img
    mcopy -i card.img holes/* ::
    mdel -i card.img '::*A'
    mcopy -i card.img data ::Sign.dmd
    keep_card fat16

    truncate -s 40M card.img
    echo 2048,,c | sfdisk --no-tell-kernel card.img
    mkfs.fat --invariant -F 32 -s 1 -f 1 --offset 2048 card.img
    mcopy -i card.img@@1M holes/* data ::
    mcopy -i card.img@@1M data ::._SIGN.DMD
    mcopy -i card.img@@1M data ::SIGN.DMD
    keep_card mbr-fat32

    truncate -s 8M card.img
    printf 'label:gpt\n2048,8,U\n4096,\n' | sfdisk --no-tell-kernel card.img
    mkfs.fat --invariant -F 16 -s 1 -f 1 --offset 4096 card.img
    mcopy -i card.img@@2M data ::SIGN.DMD
    keep_card gpt-fat16

    local layout
    for layout in '' fragmented; do
        truncate -s 8M card.img
        mkfs.exfat -c 4K card.img
        node "$ROOT/tests/support/exfat.js" card.img 0 data SIGN.DMD ${layout:+"$layout"}
        keep_card "exfat$layout"
    done
    rm -r data holes
} >/dev/null

words_fat() {
    printf '"%s"\n' 'SIGN    DMD' 'EXFAT   ' '\xff\xff\xff\x0f' '\xf7\xff\xff\x0f' '\xff\xff\xff\xff' \
        '\x02\x00\x00\x00' '\x00\x02'
}

seeds_serial() {
    local name='\x43\xbe\xb7\xe8' # the CRC of "a"
    local drive='\1\1\1\1\4\0\2\0\x80\0\0\0\x10\0\0\0\x40\0\0\0\x40\x1f\xc8\0\x3c\0\x58\2\0\0\0\0\0\0\0\0'
    printf '\0\0\xc0\1\0\0\0\x79\xb8\xf8\x99\xc0W\1M\1\0\0\0' >status
    printf '\0\0M\2\0\0\6\0\0\0\0hiM\3\x09\0\x0a\0\0\0\0\x13a\1\0\x10bM\4\1\0\0W\x40M\5\0\0\0' >stream
    printf '\0\3M\6\0\0\x24%bM\2\0\0\5\0\0\0\0xM\4\0\0\0C\0W\x20' "$drive" >drive
    printf '\0\0M\7\0\0\4\x8f\x79\xc8\x69W\x30M\x08\0\0\x08%b\7\0\0\0W\x10M\x0a\0\0\4%b' "$name" "$name" >live
    printf '\0\1M\x0e\0\0\x0c%bii\xc3\xa9iiiiW\x10W\x10M\x0e\0\0\5%b\xffL\x0e\0\0\4\1%b' "$name" "$name" "$name" >message
    printf '\0\2M\x42\0\0\x12\1\0\0\0\x09\0\0\0\0\0\0\0iiiiiiW\x10W\x10' >followed-message
    printf '\0\1M\x09\2\0\4\xc8\0\0\0M\x0b\0\0\0K\1W\x08W\x08K\0W\x08K\2W\x08W\x40' >settings
    printf '\0\2M\x40\0\0\x30%b' "$(printf '\\0%.0s' {1..22})$(printf '\\xff%.0s' {1..26})W\x10" >follower
    printf '\0\0M\x08\0\0\x08%b\7\0\0\0M\x0b\0\0\0C\3W\x20C\0W\x40' "$name" >kept
    printf '\0\1M\x0d\1\0\4%bW\x28K\2W\x08W\x08K\0M\x0d\3\0\4%bW\x60' "$name" "$name" >timer
}

words_serial() {
    printf '"%s"\n' 'M\x40\x00\x00\x30' 'M\x09' 'M\x0e' 'M\x04\x00\x00\x00' 'W\x08' '\xdb\xdc' '\xdb\xdd' '\xc0' \
        '\x43\xbe\xb7\xe8' '\xf9\xef\xbe\x71' '\xff\xff\xff\x7f' '\x00\x00\x00\x80' '\xff\xff\xff\xff'
}

seeds_command() {
    printf '\0\0set a 1.5\r\n"set Big Name 1,25" \r\nset "a" "x y"\n\xef\xbb\xbfstatus\rsave\n' >values
    printf '\0\1program b\nprogram auto\nbrightness 40%%\ntimer a start\nok\n' >settings
    printf '\0\0time 2027-01-31T09:00:00Z\ntime 2028-02-29 23:59:59.5-05:30\nstatus\n' >clock
    printf '\0\1\xc0\1\0\0\0\x79\xb8\xf8\x99\xc0set a 2\n\0set a 3\n' >mixed
    printf '\0\2\4\1\1\0\0\5\2\2\0hi\2\3\1\2\5\x28\1\4' >bus
}

words_command() {
    printf '"%s"\n' 'set ' 'program ' 'brightness ' 'time ' 'timer ' save status auto start stop reset \
        '\xef\xbb\xbf' '\xc0' '\x0d\x0a' '\"' 2147483647 .00000000 2099-12-31T23:59:59 +14:00
}
