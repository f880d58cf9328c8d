#!/bin/sh
# Runs cargo-mutants over the reference devices, with the YAML suite as its only test.
#
#     benches/mutants/run.sh FOLDER [cargo-mutants options, such as --iterate]
#
# In FOLDER the UE becomes a crate of its own on top of the tester, so a mutant rebuilds nothing else.
set -eu
repo=$(cd "$(dirname "$0")/../.." && pwd)
mkdir -p "$1" && cd "$1" && shift

rm -rf tester src testcases
mkdir -p tester/src tester/testcases src
cp -rp "$repo/testcases" "$repo/Cargo.lock" .
for module in engine link/served monitor script spec stack wire random.rs text.rs time.rs; do
    cp -r "$repo/src/$module" tester/src
    echo "pub mod $(basename "$module" .rs);" >> tester/src/lib.rs
done
find tester/src -name '*.rs' -exec sed -i -E 's/pub\(crate\) ([^u]|use[a-z])/pub \1/' {} +
sed -i '1i #![allow(warnings)]' tester/src/lib.rs
{
    printf '[package]\nname = "mcxtest"\nversion = "0.0.0"\nedition = "2024"\n[dependencies]\n'
    sed -n '/^\[dependencies\]/,/^$/p' "$repo/Cargo.toml" | while read -r name rest; do
        if [ -n "$rest" ] && grep -rq "\b$(echo "$name" | tr - _)::" tester/src; then echo "$name $rest"; fi
    done
} > tester/Cargo.toml

cp -r "$repo/src/ue" "$repo/src/link/simulation.rs" "$repo/benches/mutants/runner.rs" src
cat > Cargo.toml <<'END'
[package]
name = "runner"
edition = "2024"
[lib]
path = "src/runner.rs"
harness = false
doctest = false
[dependencies]
mcxtest = { path = "tester" }
bytes = "1"
[profile.dev]
debug = false
[profile.dev.package."*"]
opt-level = 1
[profile.dev.package.mcxtest]
opt-level = 2
END

# A mutant that loops is stopped by its CPU time, so a busy machine cannot make one look caught.
host=$(rustc -vV | sed -n 's/^host: //p' | tr 'a-z-' 'A-Z_')
export "CARGO_TARGET_${host}_RUNNER=prlimit --cpu=40 --as=2000000000 --core=0" SUITE="$PWD/testcases"
cargo mutants --in-place --timeout 3000 -C --lib -f 'src/ue/**' \
    -e 'src/ue/faults/**' -e freedoms.rs -e quirk.rs -e edits.rs "$@" || true
grep -rhoE '^OUTCOME [a-z]+|panicked at|signal: [0-9]+' -m1 mutants.out/log | sort | uniq -c
