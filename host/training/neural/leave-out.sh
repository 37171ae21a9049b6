#!/usr/bin/env bash
# Trains a network without each set in turn, and scores it on that set: the tuning folds, by which to choose a design,
# and then the held-out one. Usage: leave-out.sh CORPUS [SET...]
# STEPS and AUGMENTED, the share of real clips that are disturbed, may be set.
set -euo pipefail
corpus=${1:?Usage: leave-out.sh CORPUS [SET...]}
shift
all=(circor cinc-a cinc-b cinc-e)
(($#)) || set -- "${all[@]}"
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

for left; do
    others=()
    for set in "${all[@]}"; do
        [ "$set" = "$left" ] || others+=("$corpus/$set")
    done
    "$here/fit.sh" "$work" "${STEPS:-3000}" "${AUGMENTED:-0.6}" "${others[@]}" >&2
    for folds in 123 0; do
        dotnet "$work/tool/PcgEdge.Training.dll" neural-score "$work" $folds "$corpus/$left"
    done
done
