#!/usr/bin/env bash
# smoke.sh quick|full COMMAND…: uses a fibril from an empty folder. "quick" is a Slurm task with no
# network, runs on both backends, and a lost GPU; "full" is every command. run.sh starts it.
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

mkdir slurm
printf '#!/bin/sh\necho 1\n' | tee slurm/sbatch > slurm/scontrol
chmod +x slurm/*
PATH=$folder/slurm:$PATH fibril sweep demo.toml "${small[@]}" --vary seed=1 --backend gpu --slurm --out queued > /dev/null
for array in relax points; do
  SLURM_ARRAY_TASK_ID=0 "$TEST_DENO" run --no-config -A "$OFFLINE" bash queued/slurm/$array.sh | grep finished
done

lose() { VK_ICD_FILENAMES=$STAND_IN_DRIVER LOSE_AT=30 FIBRIL_GPU_MIN_NODES=0 fibril run demo.toml "${small[@]}" --set time.end=2 "$@" 2>&1; }
lose --out fell-back | grep 'device was lost'
lose --out failed --backend gpu > log && exit 1
grep -q '"status": "failed"' failed/summary.json
test -s failed/checkpoint.bin

for backend in cpu gpu; do
  fibril run demo.toml "${small[@]}" --set time.end=2 --backend $backend --threads 2 --out $backend | grep 'G′'
  grep -q "\"backend\": \"$backend\"" $backend/summary.json
done
[ "$depth" = quick ] && exit

fibril check demo.toml | grep 'is valid'
fibril watch cpu | grep Finished
fibril sweep demo.toml "${small[@]}" --vary flow.frequency=1,2 --backend cpu --out sweep | grep '2 of 2'
PATH=$folder/slurm:$PATH fibril sweep demo.toml --vary seed=1,2 --slurm --dry-run | grep -c '^#SBATCH'
fibril report cpu && grep -q 'function startViewer' cpu/report.html
fibril report sweep
fibril export cpu --format vtk
fibril export cpu --format npz
fibril devices | grep 'self-test *passed'
fibril bench --fibers 20 | grep 'gpu, ms a step'
VK_ICD_FILENAMES=$STAND_IN_DRIVER LOSE_AT=30 FIBRIL_GPU_MIN_NODES=0 \
  script -qec "TERM=xterm $(printf '%q ' "${words[@]}" run demo.toml "${small[@]}" --out shown)" /dev/null > screen < /dev/null
grep -c ' Fibers ' screen
grep -c 'device was lost' screen
