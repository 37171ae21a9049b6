#!/usr/bin/env bash
# Makes the speech that the network learns not to take for a heart. Usage: speak.sh DIR
set -euo pipefail
mkdir -p "$1"
clip=0
for language in en-us pt-br es fr; do
    for voice in m1 m3 m7 f2 f4; do
        for manner in "-s 110 -p 25 -g 20" "-s 150 -p 50 -g 4" "-s 190 -p 75"; do
            clip=$((clip + 1))
            # Numbers are words in every language. The manner is several arguments.
            # shellcheck disable=SC2086
            espeak-ng -v "$language+$voice" $manner -w "$1/$clip.wav" "$(seq -s ', ' "$clip" $((clip * 7 + 3)) $((clip * 78 + 33)))"
        done
    done
done
