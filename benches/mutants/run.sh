#!/bin/sh
# Runs cargo-mutants over the reference devices, with the YAML suite as its only test.
#
#     benches/mutants/run.sh FOLDER [cargo-mutants options, such as --iterate]
#
# It works on a copy of the last commit in FOLDER. Each mutant rebuilds the program, so a whole run takes hours.
set -eu
repo=$(cd "$(dirname "$0")/../.." && pwd)
mkdir -p "$1" && cd "$1" && shift

git -C "$repo" archive HEAD | tar x
cp benches/mutants/runner.rs tests/mutant.rs
cargo mutants --in-place --timeout 3000 -C --test=mutant -f 'src/ue/**' -e 'src/ue/faults/**' \
    -e 'src/ue/freedoms/**' -e 'src/ue/mechanical/**' -e quirk.rs -e edits.rs "$@" || true
grep -rhoE '^OUTCOME [a-z]+' -m1 mutants.out/log | sort | uniq -c
