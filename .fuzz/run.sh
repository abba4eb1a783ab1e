#!/usr/bin/env bash
# .fuzz/run.sh [SECONDS]: fuzzes the whole check, starting from the project's fixtures. Needs `cargo install cargo-fuzz`.
set -euo pipefail
cd "$(dirname "$0")/.."

mkdir -p .fuzz/corpus/check
find fixtures -name '*.ifc' | while read -r fixture; do cp "$fixture" ".fuzz/corpus/check/${fixture//\//-}"; done
# Entity names and the pieces of the syntax, which random bytes would hardly find.
{
  awk '$1 == "entity" || $1 == "type" { print "\"" toupper($2) "\"" }' rules/schema/*.txt | sort -u
  printf '"%s"\n' '1.E308' '-1.E308' '1.E999' '1.E-320' '0.' '-1' '9223372036854775807' '()' '/*' '*/' "''" '.T.' '.F.' \
    '\x5CX2\x5C' '\x5CX0\x5C' '\x5CS\x5C' 'IFC2X3' 'IFC4X3_ADD2' 'ENDSEC;'
} >.fuzz/corpus/words.dict

# The crate has no unsafe code, so no sanitizer is needed, and a stable toolchain will do.
RAYON_NUM_THREADS=1 cargo fuzz run --fuzz-dir .fuzz --sanitizer none check -- \
  -dict=.fuzz/corpus/words.dict -max_len=8192 -timeout=10 -max_total_time="${1:-900}" "${@:2}"
