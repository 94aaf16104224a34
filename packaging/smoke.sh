#!/bin/sh
# Uses an installed phasetrack as a new user would, and fails if anything does not work.
#
#   packaging/smoke.sh PYTHON EXAMPLES
set -eu
python=$1
examples=$2
cd "$(mktemp -d)"

phasetrack doctor
phasetrack generate pass.wav --sample-rate 4k --frequency 600 --rate -60 --snr -10
phasetrack measure pass.wav --plot pass.png | grep -E ' -(60\.0|59\.9)'
phasetrack track pass.wav | grep 'Present for'
"$python" "$examples/python/track.py" | grep ' Hz'
"$python" -c 'from gnuradio import phasetrack; phasetrack.tracker_zmq(48000)'
grcc -o . "$examples/doppler_to_files.grc"
"$python" doppler_to_files.py
# With no screen, this shows only that the display is built and runs until it is stopped.
grcc -o . "$examples/beacons.grc"
status=0
QT_QPA_PLATFORM=offscreen timeout -s KILL 15 "$python" beacons.py >display.log 2>&1 || status=$?
cat display.log
[ $status = 137 ] && ! grep -q Traceback display.log
