#!/usr/bin/env bash
# smoke.sh quick|full COMMAND…: uses a fibril from an empty folder. "quick" is init and run on both
# backends; "full" is every command.
set -euo pipefail
depth=$1
shift
fibril() { command "${words[@]}" "$@"; }
words=("$@")
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
small=(--set fibers.0.count=30 --set links.count=100 --set time.relax=0.1 --set time.step=0.05)

fibril --version | grep -q '^fibril [0-9]'
fibril init > /dev/null
for backend in cpu gpu; do
  fibril run demo.toml "${small[@]}" --set time.end=2 --backend $backend --threads 2 --out $backend | grep 'G′'
  grep -q "\"backend\": \"$backend\"" $backend/summary.json
done
[ "$depth" = quick ] && exit

fibril check demo.toml | grep 'is valid'
fibril watch cpu | grep Finished
fibril sweep demo.toml "${small[@]}" --vary flow.frequency=1,2 --backend cpu --out sweep | grep '2 of 2'
fibril sweep demo.toml --vary seed=1,2 --slurm --dry-run | grep -c '^#SBATCH'
fibril report cpu && grep -q 'function startViewer' cpu/report.html
fibril report sweep
fibril export cpu --format vtk
fibril export cpu --format npz
fibril devices | grep 'self-test *passed'
fibril bench --fibers 40 --backend cpu | grep 'ms a step'
script -qec "TERM=xterm $(printf '%q ' "${words[@]}" run demo.toml "${small[@]}" --out shown)" /dev/null > screen < /dev/null
grep -c 'Health' screen
