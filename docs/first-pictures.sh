#!/usr/bin/env bash
# Draws every scan in some folders with no flags, to be judged by eye. Each picture's messages are saved beside it.
#   docs/first-pictures.sh OUTPUT_FOLDER FOLDER...
set -euo pipefail
burin=${BURIN:-$(dirname "${BASH_SOURCE[0]}")/../build/bin/burin}
output=${1:?give a folder for the pictures, and then the folders of the scans}
shift
mkdir -p "$output"
while IFS= read -r -d '' scan; do
  name=$output/$(basename "$(dirname "$scan")")-$(basename "$scan")
  if "$burin" render "$scan" -o "$name.png" 2> "$name.txt"; then
    echo "$name.png"
  else
    tail -n 1 "$name.txt" >&2
  fi
done < <({
  find "$@" -type f -regextype posix-extended -iregex '.*\.(nii|nii\.gz|hdr|nrrd|nhdr|mha|mhd|tiff?)' -print0
  find "$@" -type f -iname '*.dcm' -printf '%h\0'
} | sort -zu)
