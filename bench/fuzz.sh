#!/bin/bash
# Fuzzes the parsers with Jazzer, under caps on time and memory. Run ./run build first.
#
#   bench/fuzz.sh [SECONDS [TARGET...]]      default: 60 seconds for each target
#
# A target is a test class named *Fuzz with two public static methods: fuzzerTestOneInput(byte[]),
# which throws on a fault, and main(String[]), which writes seed inputs into the folder args[0].
# The corpus and any failing input stay in build/fuzz/TARGET.
set -euo pipefail
cd "$(dirname "$0")/.."
seconds=${1:-60}
targets=("${@:2}")
work=$PWD/build/fuzz

for part in jazzer jazzer-api; do
  [ -f "$work/$part.jar" ] || mvn -B -q -N dependency:copy -Dmdep.stripVersion \
    -Dartifact="com.code-intelligence:$part:0.30.0" -DoutputDirectory="$work"
done
if [ ${#targets[@]} = 0 ]; then
  mapfile -t targets < <(find java/*/src/test -name '*Fuzz.java' -exec basename {} .java \;)
fi

status=0
for target in "${targets[@]}"; do
  source=$(find java/*/src/test -name "$target.java")
  if [ -z "$source" ]; then
    echo "There is no fuzz target $target. Targets are test classes named *Fuzz." >&2
    exit 2
  fi
  module=$PWD/${source%%/src/*}
  mvn -B -q -pl "${source%%/src/*}" -am test-compile
  class=${source#*/src/test/java/}
  class=${class%.java}
  class=${class//\//.}
  path="$module/target/test-classes:$module/target/classes:$PWD/java/cli/target/lib/*:$work/*"
  mkdir -p "$work/$target/corpus"
  java -cp "$path" "$class" "$work/$target/corpus"
  if (cd "$work/$target" && java -Xmx256m -cp "$path" com.code_intelligence.jazzer.Jazzer \
    --target_class="$class" --instrumentation_includes='org.phasetrack.**' \
    -max_total_time="$seconds" -timeout=10 -rss_limit_mb=1024 -max_len=8192 corpus >log 2>&1); then
    echo "$target: no fault. $(grep '^Done' "$work/$target/log")"
  else
    echo "$target: FAULT. See $work/$target/log"
    status=1
  fi
done
exit $status
