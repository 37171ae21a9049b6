#!/usr/bin/env bash
# Trains a network on folds 1 to 3 of the given sets and calibrates its confidence. Fold 0 is never read.
# Usage: fit.sh OUT_DIR STEPS AUGMENTED_SHARE SET_DIR...
# Needs espeak-ng and PyTorch; set PYTHON to the interpreter that has it.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
out=$1 steps=$2 augmented=$3
shift 3
seed=1 folds=123 batch=20

# One thread keeps the sums in one order. The allocator settings spare each step its page faults.
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MALLOC_TRIM_THRESHOLD_=1000000000 MALLOC_MMAP_THRESHOLD_=1000000000

[ -d "$out/tool" ] || dotnet build "$here/../PcgEdge.Training" --verbosity quiet --output "$out/tool"
[ -d "$out/speech" ] || "$here/speak.sh" "$out/speech"
tool=(dotnet "$out/tool/PcgEdge.Training.dll")

"${tool[@]}" neural-examples $((steps * batch)) $seed $folds "$augmented" "$out/speech" "$@" |
    "${PYTHON:-/usr/bin/python3}" "$here/train.py" "$out/neural-weights.bin" --check "$out/trainer-outputs.bin" --steps "$steps" --seed $seed
"${tool[@]}" neural-confidence "$out/neural-weights.bin" "$out/neural-confidence.model.json" $folds "$@"
