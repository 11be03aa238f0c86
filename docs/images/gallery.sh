#!/bin/sh
# Draws the stills of docs/gallery.md. Run it from the root of the repository, with tousle and ImageMagick installed.
set -eu
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

# draw NAME FLAGS... renders one picture, and keep NAME PICTURES... sets some side by side in a JPEG.
draw() { name=$1 && shift && tousle render --quiet --size 400x460 --out "$work/$name.png" "$@" >/dev/null; }
keep() { name=$1 && shift && (cd "$work" && convert "$@" +append -strip -sampling-factor 1x1 -quality 84 jpg:-) >"docs/images/$name.jpg"; }

# pair NAME LIGHT DARK VIEW FLAGS... shows a style in a light colour, and in a dark one from another side.
pair() {
	style=$1 light=$2 dark=$3 view=$4 && shift 4
	draw light --style "$style" --color "$light" "$@"
	draw dark --style "$style" --color "$dark" --view="$view" "$@"
	keep "${style##*,}" light.png dark.png
}

pair long blond black 35
pair wavy ginger brown 30
pair ringlets blond brown 40 --zoom 0.95
pair bob platinum black 30
pair locs blond black 125 --zoom 0.95 --outfit 5
pair coils blond black -50
pair ponytail blond brown 115
pair pigtails blond black 150
pair braid ginger black 165
pair bun platinum brown 120
pair cornrows blond black 125 --outfit 5
pair crop blond black 60
pair buzz ginger black 60
pair mohawk platinum black 40
pair crop,beard ginger black 50
pair buzz,moustache blond black 25
pair crop,eyebrows blond brown 20
pair fur blond brown 70 --character docs/pony.obj
draw light --style mane,tail --character docs/pony.obj
draw dark --style mane,tail --character docs/pony.obj --color black --view 100 --zoom 0.88
keep mane light.png dark.png

draw wind --style long --color ginger --outfit 1 --wind 4 --wind-from 5 --view -40 --seconds 0.5
draw run --style ponytail --color black --outfit 2 --motion run --seconds 1.3 --view -100 --zoom 0.97
draw shake --style locs --motion shake --seconds 0.85 --zoom 0.85
draw dyed --style wavy --length 0.33 --curl 0.4 --color 3a78d8 --outfit 5 --view 25
keep variations wind.png run.png shake.png dyed.png
