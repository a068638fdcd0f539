#!/usr/bin/env bash
# Draws the pictures of methods.md and tutorial.md, from phantoms and Debian's mricron-data.
#   docs/pictures.sh [BURIN [PART...]]
# The parts are hatching, deformation, editing, snapping and tutorial; by default all. The last runs tutorial.md's own
# commands. It needs ImageMagick, teem-apps, python3, xvfb and xdotool.
set -euo pipefail
docs=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
program=$(realpath "${1:-$docs/../build/bin/burin}")
parts=("${@:2}")
((${#parts[@]} > 0)) || parts=(hatching deformation editing snapping tutorial)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export XDG_STATE_HOME=$work/state XDG_CONFIG_HOME=$work/config # The viewer's recovery files and its layout.
head=/usr/share/mricron/templates/ch2.nii.gz
side=400 # Of a tile, in pixels.

# draw NAME INPUT [FLAG...]
draw() { "$program" render "${@:2}" --backend cpu --size "${side}x$side" -o "$1.png"; }

# publish NAME FILE [OPTION...]
publish() { convert "${@:2}" +dither -colors 255 -strip "PNG8:$docs/pictures/$1.png"; }

# strip NAME TILE CAPTION [TILE CAPTION...]: one row of captioned tiles.
strip() {
  local name=$1 tiles=()
  shift
  while (($# > 0)); do
    tiles+=(-label "$2" "$1.png")
    shift 2
  done
  montage -font DejaVu-Sans -pointsize 20 "${tiles[@]}" -tile x1 -geometry "${tile:-${side}x$side}+4+4" strip.png
  publish "$name" strip.png
}

# paper NAME: draws the MVG commands on standard input over a white tile.
paper() { convert -size "${side}x$side" xc:white -fill none -stroke black -draw "$(cat)" "$1.png"; }

# image NAME PREFIX BLACK WHITE: a stage's NRRD as a picture, white where there is no surface.
image() {
  teem-unu affine "$3" "$2$1.nrrd" "$4" 0 1 | teem-unu quantize -b 8 -min 0 -max 1 -o "$1.png"
  teem-unu 2op eq "$2depth.nrrd" 0 | teem-unu quantize -b 8 -min 0 -max 1 -o outside.png
  convert "$1.png" outside.png -compose lighten -composite "$1.png"
}

# dashes NAME NRRD: a direction field as short lines.
dashes() {
  teem-unu reshape -s 2 $((side * side)) -i "$2" | teem-unu save -f text | awk -v side="$side" '
    { x = (NR - 1) % side; y = int((NR - 1) / side) }
    y % 8 == 4 && x % 8 == y % 16 / 2 && ($1 != 0 || $2 != 0) {
      printf "line %.1f,%.1f %.1f,%.1f\n", x - 3.5 * $1, y - 3.5 * $2, x + 3.5 * $1, y + 3.5 * $2
    }' | paper "$1"
}

# streamlines NAME STROKES FRACTION: the first of a layer's centre lines, which are listed by round.
streamlines() {
  python3 - "$2" "$3" << 'END' | paper "$1"
import json, sys
lines = json.load(open(sys.argv[1]))["layers"][0]["strokes"]
for line in lines[: round(float(sys.argv[2]) * len(lines))]:
    print("polyline", *(f"{x:.1f},{y:.1f}" for x, y, _ in line))
END
}

hatching() {
  local subject=("$head" --iso 35 --view '-40,10')
  draw ink "${subject[@]}" --save-stages smooth-
  draw unused "${subject[@]}" --set hatch.smoothing=0 --save-stages raw-
  image depth smooth- 740 570
  image normal smooth- 1 -1
  image tone smooth- 0 1
  strip hatching-gbuffer depth Depth normal Normals tone Tone

  draw raw "${subject[@]}" --style contour --set contour.raw=true
  draw chains "${subject[@]}" --style contour
  draw sketched "${subject[@]}" --style contour --set 'contour={"interval":30,"overlap":1.5,"deviation":2,"overshoot":8}'
  strip hatching-contours raw 'Contour image' chains 'Chains, with creases' sketched 'Sketched strokes'

  draw curvature "${subject[@]}" --style curvature
  dashes principal raw-directions.nrrd
  dashes field smooth-directions.nrrd
  strip hatching-directions curvature Curvature principal 'Principal directions' field 'Direction field'

  draw unused "${subject[@]}" --set 'hatch={"spacing":6,"threshold":0,"cross_layers":0}' -o lines.json
  streamlines early lines.json 0.15
  streamlines half lines.json 0.5
  streamlines all lines.json 1
  strip hatching-streamlines early 'The first 15%% of the lines' half 'The first half' all 'All rounds'

  draw one "${subject[@]}" --set 'hatch={"spacing":4.5,"cross_layers":0}'
  draw crossed "${subject[@]}" --set hatch.spacing=4.5
  draw pencil "${subject[@]}" --style pencil
  strip hatching-strokes one 'One layer' crossed 'With cross-hatching' pencil 'Pencil: eight layers'

  draw outer phantom:showpiece --iso 35
  draw inner phantom:showpiece --iso 140
  draw both phantom:showpiece --set 'volumes.0.surfaces=[{"iso":35,"color":[0.7,0.15,0.1],"opacity":0.25},{"iso":140}]'
  strip hatching-surfaces outer 'Isovalue 35' inner 'Isovalue 140' both Both
}

deformation() {
  local subject=("$head" --iso 35 --style surface --set 'camera={"eye":[-520,620,130],"target":[0,-15,10],"fov":19}')
  local twist='{"type":"twist","angle":40}' split='{"type":"split","gap":50}'
  local landmarks='"type":"tps","pairs":[{"source":[0,85,-45],"target":[0,115,-35]},{"source":[0,-20,100],"target":[0,-30,120]},
    {"source":[0,80,20],"target":[0,80,20]},{"source":[80,0,-20],"target":[80,0,-20]},
    {"source":[-80,0,-20],"target":[-80,0,-20]},{"source":[0,-115,0],"target":[0,-115,0]}]'
  draw source "${subject[@]}"
  draw twist "${subject[@]}" --set "volumes.0.deform=[$twist]"
  draw chain "${subject[@]}" --set "volumes.0.deform=[$split,$twist]"
  strip deformation-warps source Source twist Twist chain 'Split, then twist'

  draw spline "${subject[@]}" --set "volumes.0.deform=[{$landmarks}]"
  draw coarse "${subject[@]}" --set "volumes.0.deform=[{$landmarks,\"grid\":4}]"
  strip deformation-grids source Source spline 'A spline of six landmarks' coarse 'The same on a grid of 4 nodes'

  local wave='volumes.0.deform=[{"type":"sine","amplitude":3,"wavelength":20}]'
  draw lit phantom:sphere --view -15,10 --style surface --set "$wave"
  draw curved phantom:sphere --view -15,10 --style curvature --set "$wave"
  draw hatched phantom:sphere --view -15,10 --set hatch.spacing=5 --set "$wave"
  strip deformation-derivatives lit 'Normals of a warped ball' curved Curvature hatched Hatching

  draw slice "${subject[@]}" --set "volumes.0.deform=[{$landmarks}]" --set 'slice={"point":[-4,0,0],"normal":[-1,0,0]}'
  draw several phantom:torus --style volume --view 20,35 --set 'background=[1,1,1]' --set 'volumes=[
    {"path":"phantom:torus","transfer":{"opacity":[[80,0],[120,0.05]],"color":[[0,0.9,0.4,0.2]]}},
    {"path":"phantom:torus","transfer":{"opacity":[[80,0],[120,0.05]],"color":[[0,0.2,0.5,0.9]]},
     "deform":[{"type":"twist","axis":[1,0,0],"angle":250}]}]'
  strip deformation-sampling slice 'A slice of the deformed volume' several 'Two volumes, one of them twisted'
}

editing() {
  local ball=(phantom:sphere --style surface --set 'camera={"eye":[0,160,0],"fov":17}')
  local path='"path":[[10,16,6],[0,20,-2],[-10,16,6]],"radius":4'
  draw paint "${ball[@]}" --set "volumes.0.edits=[{\"type\":\"paint\",$path,\"hardness\":0.3}]"
  draw erase "${ball[@]}" --set "volumes.0.edits=[{\"type\":\"erase\",$path}]"
  draw add "${ball[@]}" --set "volumes.0.edits=[{\"type\":\"add\",$path,\"offset\":200}]"
  strip editing-brushes paint Paint erase Erase add Add

  local close=(phantom:sphere --style surface --set 'camera={"eye":[0,160,0],"fov":6}')
  local fine='[{"type":"paint","path":[[4,19.4,-3],[2,19.7,3],[0,19.8,-3],[-2,19.7,3],[-4,19.4,-3]],"radius":0.7}]'
  draw voxels "${close[@]}" --set "volumes.0.edits=$fine"
  draw selection "${close[@]}" --set "volumes.0.selections=[{\"from\":[-7,15,-6],\"to\":[7,23,6],\"scale\":8,\"edits\":$fine}]"
  strip editing-selection voxels 'A thin stroke in the scan' selection 'In a selection volume, 8 times finer'

  local ring=(phantom:torus --style surface --view '0,40') at='"at":[0,31,7]'
  convert -size 480x160 xc:none -stroke '#1040a0' -strokewidth 4 \
    -draw "$(for i in {0..12}; do echo "line $((2 + i * 476 / 12)),0 $((2 + i * 476 / 12)),160"; done)" \
    -draw "$(for i in {0..4}; do echo "line 0,$((2 + i * 39)) 480,$((2 + i * 39))"; done)" PNG32:lattice.png
  draw grid "${ring[@]}" --set "volumes.0.labels=[{$at,\"image\":\"$PWD/lattice.png\",\"height\":14}]"
  draw label "${ring[@]}" --set "volumes.0.labels=[{$at,\"text\":\"Torus\",\"height\":13}]"
  draw window "${ring[@]}" --set "volumes.0.cutaways=[{$at,\"width\":36,\"height\":12,\"depth\":4,\"shape\":\"rectangle\"}]"
  strip editing-particles grid 'A grid of particles' label 'A label on it' window 'A cutaway window'
}

snapping() {
  local subject=("$head" --style volume --set 'camera={"eye":[-605,335,190],"target":[10,-18,0],"fov":18}')
  subject+=(--set 'background=[1,1,1]' --set 'volumes.0.transfer.color=[[35,0.1,0.35,1],[45,0.95,0.8,0.65]]')
  local all='volumes.0.transfer.opacity=[[0,0],[10,0.15],[35,0.15],[45,0.08]]'
  draw noisy "${subject[@]}" --set "$all"
  draw threshold "${subject[@]}" --set "$all" --set volumes.0.threshold=45
  draw transfer "${subject[@]}" --set 'volumes.0.transfer.opacity=[[44,0],[45,0.08]]'
  strip snapping-threshold noisy 'Low values in blue' threshold 'A noise threshold of 45' transfer 'No opacity under 45'

  subject=("$head" --style surface --iso 35 --view '-60,15')
  local stroke='{"type":"paint","radius":16,
    "path":[[-63,38,40],[-68,31,40],[-72,24,40],[-75,17,40],[-77,10,40],[-78,1,39],[-79,-8,38],[-80,-17,37]]}'
  draw painted "${subject[@]}" --set "volumes.0.edits=[$stroke]"
  draw cropped "${subject[@]}" --set "volumes.0.edits=[$stroke,{\"type\":\"crop\",\"tag\":0,\"depth\":8},${stroke/paint/reset}]"
  strip snapping-crop painted 'A painted region' cropped 'Cropped to 8 mm'

  # Three clicks of the tool Measure, and the cursor at a fourth point. The pauses let the viewer draw;
  # on a slow machine, set BURIN_PAUSE to more seconds for its start.
  cat > ruler.sh << 'END'
"$@" &
viewer=$!
sleep "${BURIN_PAUSE:-8}"
xdotool mousemove 330 330 sleep 1 key m sleep 2
for point in '400 360' '490 270' '590 300'; do xdotool mousemove $point sleep 1 click 1 sleep 1; done
xdotool key Return mousemove 520 430 sleep 4
import -window root cursor.png
kill $viewer
END
  xvfb-run -a -s '-screen 0 1280x800x24' sh ruler.sh "$program" view "${subject[@]}"
  publish snapping-cursor cursor.png
}

tutorial() {
  # shellcheck disable=SC2317 # The page's commands call it.
  burin() {
    if [[ $1 != view ]]; then
      "$program" "$@"
    else
      xvfb-run -a -s '-screen 0 1280x800x24' "$program" "$@" --screenshot viewer.png
    fi
  }
  awk '/^```/ { inside = $0 == "```sh"; next } inside' "$docs/tutorial.md" > commands.sh
  # shellcheck source=/dev/null
  source commands.sh
  publish tutorial-first first.png -resize 700x
  strip tutorial-iso iso-10 '--iso 10' iso-35 '--iso 35' iso-80 '--iso 80'
  strip tutorial-styles pencil pencil stipple stipple engraving engraving
  tile=560x400 strip tutorial-edits window window.png painted painted.png labelled labelled.png
  publish tutorial-warped warped.png -resize 700x
  publish tutorial-viewer viewer.png
}

for part in "${parts[@]}"; do
  mkdir "$work/$part"
  cd "$work/$part"
  case $part in
    hatching) hatching ;;
    deformation) deformation ;;
    editing) editing ;;
    snapping) snapping ;;
    tutorial) tutorial ;;
    *) echo "pictures.sh: there is no part $part" >&2 && exit 2 ;;
  esac
done
