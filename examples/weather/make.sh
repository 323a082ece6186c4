#!/bin/sh
# Makes a 2 MB voice for clock and weather announcements, and a general one to compare it with.
# usage: make.sh [VOICE]    It shrinks the bundled voice by default, and writes to this directory.
set -e
announcements="$(dirname "$0")/announcements.py"
python3 "$announcements" 3000 1 > usage.txt
python3 "$announcements" 100 2 > held-out.txt

sayso shrink "$@" --size 2MB --usage usage.txt -o weather.voice
sayso shrink "$@" --size 2MB -o general.voice
for voice in weather.voice general.voice; do
    echo "$voice: $(sayso bench -v $voice -f held-out.txt | tail -n 1)"
done
sayso say -v weather.voice "Sunday will be foggy, but I can talk about jellyfish too." -o weather.wav
