#!/usr/bin/env bash
# WebP, AVIF, HEIC, TIFF and BMP, as their own encoders write them.
# shellcheck source=tests/cli/media.sh
source "$(dirname "$0")/media.sh"

TOLERANCE=4

# Quarters of red and green, over blue and a white that is clear.
make_flag() {
    make_media flag.png "nullsrc=s=128x128,format=gbrap,geq=i=n:r='255*eq(lt(X,64),lt(Y,64))':g='255*gte(X,64)':b='255*gte(Y,64)':a='255*max(lt(X,64),lt(Y,64))'" -frames:v 1
}

# corners FILE TOP-LEFT TOP-RIGHT BOTTOM-LEFT BOTTOM-RIGHT, over a grey background.
corners() {
    page "{image: $1, fit: stretch, background: '404040'}"
    shows 0 "$2@4,4" "$3@60,4" "$4@4,28" "$5@60,28"
}

test_a_webp_needs_no_program_and_keeps_its_alpha() {
    make_flag
    ffmpeg -nostdin -v error -i flag.png lossy.webp -lossless 1 lossless.webp
    corners lossy.webp ff0000 00ff00 0000ff 404040
    corners lossless.webp ff0000 00ff00 0000ff 404040
    expect 0 env PATH=/nonexistent "$DMDPACK" check
    cut_short lossy.webp
    refused '{image: cut}' "the WebP 'cut' is damaged: the file is cut short"
}

test_an_animated_webp_plays_as_often_as_it_says() {
    make_traffic_light clip.webp -c:v libwebp_anim -lossless 1 -pix_fmt bgra -loop 2
    page '{image: clip.webp, duration: 8s}'
    shows 29 ff0000
    shows 30 00ff00
    shows 90 ff0000
    shows 180 0000ff
}

test_an_animated_png_moves_or_says_why_not() {
    page '{image: clip.png}'
    for plays in 1 0 3; do
        make_traffic_light clip.png -f apng -plays "$plays"
        shows 45 00ff00
    done
    shows 0 ff0000
    expect 0 env PATH=/nonexistent "$DMDPACK" check
    contains stderr "will not move without the ffmpeg program"
    cut_short clip.png
    refused '{image: cut}' "the PNG 'cut' is damaged: the file is cut short"
}

test_an_avif_keeps_its_alpha_tiles_crop_and_orientation() {
    make_flag
    avifenc -s 10 --grid 2x2 flag.png grid.avif >log
    corners grid.avif ff0000 00ff00 0000ff 404040
    avifenc -s 10 -d 10 --irot 1 --imir 1 flag.png turned.avif >log
    corners turned.avif 404040 00ff00 0000ff ff0000
    avifenc -s 10 -y 420 -r limited --cicp 1/13/1 --crop 0,64,128,64 flag.png cropped.avif >log
    corners cropped.avif 0000ff 404040 0000ff 404040
    avifenc -s 10 flag.png flag.png moving.avif >log
    corners moving.avif ff0000 00ff00 0000ff 404040
    cut_short grid.avif
    refused '{image: cut}' "the AVIF 'cut' is damaged"
}

test_a_heic_keeps_its_alpha() {
    make_flag
    heif-enc -q 90 flag.png -o flag.heic >log
    corners flag.heic ff0000 00ff00 0000ff 404040
    cut_short flag.heic
    refused '{image: cut}' "the HEIC 'cut' is damaged: the file is cut short"
}

test_a_tiff_is_upright_or_says_what_cannot_be_read() {
    make_flag
    ffmpeg -nostdin -v error -i flag.png flag.tif -pix_fmt rgb24 opaque.tif
    tiffcp -B -c lzw flag.tif big-endian.tif
    tiffset -s Orientation 6 big-endian.tif
    corners big-endian.tif 0000ff ff0000 404040 00ff00
    tiffcp -c jpeg -r 16 opaque.tif jpeg.tif
    refused '{image: jpeg.tif}' "the TIFF 'jpeg.tif' uses JPEG compression"
    tiffcp -t opaque.tif tiled.tif
    refused '{image: tiled.tif}' "the TIFF 'tiled.tif' uses tiles"
    ffmpeg -nostdin -v error -i flag.png -pix_fmt rgba64le inks.tif
    tiffset -s PhotometricInterpretation 5 inks.tif
    refused '{image: inks.tif}' "the TIFF 'inks.tif' uses 16-bit CMYK"
}

test_pictures_are_known_by_their_content() {
    for codec in bmp mjpeg ljpeg jpegls; do
        make_media picture.png color=0xf08010:16x16,format=bgr24 -frames:v 1 -c:v "$codec" -f image2
        page '{image: picture.png}'
        shows 0 f08010 000000@2,16
    done
    echo 'a picture' >picture.png
    refused '{image: picture.png}' "is not a PNG, GIF, JPEG, WebP or BMP"
    echo '%PDF-1.5' >picture.png
    refused '{image: picture.png}' "'picture.png' is a PDF or Illustrator file"
    echo '<!DOCTYPE html><html><svg/></html>' >picture.png
    refused '{image: picture.png}' "'picture.png' is a web page"
}

test_a_vast_bmp_is_refused_from_its_header() {
    # The header of a 24-bit BMP of 32,768 pixels each way.
    printf 'BM\0\1\0\0\0\0\0\0\66\0\0\0\50\0\0\0\0\200\0\0\0\200\0\0\1\0\30\0' >huge.bmp
    head -c 226 /dev/zero >>huge.bmp
    refused '{image: huge.bmp}' "an image of 32768x32768 is past the limit"
}

run_tests
