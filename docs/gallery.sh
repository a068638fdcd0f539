#!/usr/bin/env bash
# Draws the gallery, and writes its page.
#   docs/gallery.sh FOLDER_OF_SCANS FOLDER_OF_SEGMENTATIONS [BURIN]
# credits.md says where the scans come from. It needs the build of `./run test`, ImageMagick and xvfb-run.
set -euo pipefail
docs=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
burin=$(realpath "${3:-$docs/../build/bin/burin}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
ln -s "$(realpath "$1")"/* "$(realpath "$2")"/* /usr/share/mricron/templates/{ch2.nii.gz,ch2bet.nii.gz,aal.nii.gz,aal.nii.txt} "$docs/../data" "$work"
cp "$docs/tooth-parts.json" "$docs"/plates/*.json "$work"
cd "$work"

printf '# Gallery\n\n%s\n' "\`docs/gallery.sh\` draws this page. The scans' makers are in the [credits](credits.md)." > "$docs/gallery.md"

picture() {
  local name=$1 title=$2 command="burin render" word
  shift 2
  "$burin" render "$@" -o "$name.png"
  convert "$name.png" +dither -colors 255 -strip "PNG8:$docs/pictures/$name.png"
  for word in "$@"; do
    if [[ $word == *[][{}*\"\ ]* ]]; then command+=" '$word'"; else command+=" $word"; fi
  done
  printf '\n## %s\n\n![%s](pictures/%s.png)\n\n    %s -o %s.png\n' "$title" "$title" "$name" "$command" "$name" >> "$docs/gallery.md"
}

skull=(ct_skull_phantom.nii.gz --set 'camera={"eye":[-330,500,60],"target":[-2,-8,8],"fov":17}')
picture brain-section 'A midline section of the brain' brain-section.json
"$burin" render brain-section.json -o "$docs/pictures/brain-section.pdf"
picture abdomen-plate "The abdomen's organs and vessels" abdomen.json
picture tooth-plate 'A tooth with a quarter cut away; its parts are model-labelled' tooth.json
picture quarter "A cut face with the scan's values" ch2.nii.gz --cut quarter --cut-face stipple
picture numbers 'Numbers and a legend' aal.nii.gz --view left --numbers --title 'Regions of the cortex' --scale-bar --sides
"$burin" parts aal.nii.gz -o volumes.csv > /dev/null
picture data 'Colour by data, from the table of burin parts, in three views' aal.nii.gz --sheet left,top,front --size 1500x620 \
  --set 'volumes.0.data={"path":"volumes.csv","column":"volume_mm3","title":"Volume (mm³)"}'
picture abdomen 'Parts: the organs behind the gut' abdomen_seg.nii.gz --view front \
  --hide 'colon,small_bowel,stomach,duodenum,costal*,glut*,autoch*,lung*'
picture regions 'An atlas as regions of the cortex' ch2bet.nii.gz --iso 65 --view left \
  --segmentation aal.nii.gz --set volumes.0.segmentation.as=regions
picture nuclei 'Deep nuclei within a see-through cortex' ch2bet.nii.gz --view -65,15 --segmentation aal.nii.gz \
  --show 'caudate*,putamen*,pallidum*,thalamus*,hippocampus*,amygdala*' --set 'volumes.0.surfaces=[{"iso":65,"opacity":0.14}]'
picture brain 'Found in the scan: the brain through a window in the skin' data/scenes/brain.json
picture pulp "Found in the scan: a tooth's enamel, dentine and pulp" tooth-parts.json
picture head 'Ink, with no flags' ch2.nii.gz
picture cortex 'A stripped brain, with no flags' ch2bet.nii.gz
picture thick 'A CT of thick slices, with no flags: the head holder is left out' dicom_ct_head_ge
picture tooth Ink tooth.nhdr
picture pencil Pencil "${skull[@]}" --style pencil
picture engraving Engraving phantom:showpiece --style engraving
picture stipple Stipple "${skull[@]}" --style stipple
picture sketch 'Sketched contours' "${skull[@]}" --style contour \
  --set 'contour={"interval":45,"overlap":1.5,"deviation":3,"overshoot":14,"rotation":1.5}' --set pen.brush=pencil --set pen.opacity=0.8
picture enamel 'Enamel, seen through the whole tooth' tooth.nhdr --set pen.wash=0.45 \
  --set 'volumes.0.surfaces=[{"iso":560,"color":[0.55,0.3,0.1],"opacity":0.4},{"iso":1040,"color":[0.05,0.12,0.3]}]'
picture knot 'Skin as an outline over bone' phantom:showpiece \
  --set 'volumes.0.surfaces=[{"iso":35,"color":[0.7,0.15,0.1],"opacity":0.1},{"iso":140}]'
picture bent 'Hatching follows a warp' tooth.nhdr \
  --set 'volumes.0.deform=[{"type":"twist","angle":60},{"type":"bend","angle":45}]'
picture plate 'Carved, painted, windowed, labelled and warped' data/scenes/plate.json
"$burin" render data/scenes/plate.json -o "$docs/pictures/plate.pdf"

"$burin" render dicom_ct_head_small --contact-sheet --size 800x800 -o sheet.png
convert sheet.png +dither -colors 255 -strip "PNG8:$docs/pictures/contact-sheet.png"

"$(dirname "$burin")/tonal_art_maps" ct_skull_phantom.nii.gz
convert tonal_art_maps.png +dither -colors 255 -strip "PNG8:$docs/pictures/tonal-art-maps.png"

XDG_CONFIG_HOME=$PWD xvfb-run -a -s '-screen 0 1440x960x24' "$burin" view abdomen_ct.nii.gz --segmentation abdomen_seg.nii.gz \
  --view front --window 1440x960 --panel slices --screenshot "$docs/pictures/viewer.png"
