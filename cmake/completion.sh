# shellcheck shell=bash source=/dev/null
# Bash loads this at the first Tab after "phasetrack".
source <(phasetrack completion)
