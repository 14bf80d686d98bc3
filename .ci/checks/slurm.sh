#!/usr/bin/env bash
# Runs batches on a real one-node Slurm, with a private configuration and on loopback only.
set -euo pipefail
source .ci/tools.sh
install_packages slurmctld slurmd slurm-client iproute2 python3
PATH=$PATH:/usr/sbin

# Slurm listens where the host's name leads, and it has no authentication here.
host=$(hostname)
if [[ $(getent -s files ahostsv4 "$host" || true) != 127.* ]]; then
  [ "$host" != localhost ] || { echo "FAIL /etc/hosts does not put localhost on loopback"; exit 1; }
  as_root=()
  [ "$(id -u)" = 0 ] || as_root=(--map-root-user)
  exec unshare --uts "${as_root[@]}" bash -c 'hostname localhost && exec bash "$0"' "$0"
fi

root=$PWD
folder=$(mktemp -d)
daemons=()
export SLURM_CONF=$folder/slurm.conf
unset "${!SBATCH_@}" "${!SQUEUE_@}" "${!SCANCEL_@}"

finish() {
  local status=$?
  set +e
  [ $status = 0 ] || tail -n 15 "$folder"/*.log
  if [ ${#daemons[@]} != 0 ]; then
    # shellcheck disable=SC2046
    kill $(jobs -p | grep -vxF "$(printf '%s\n' "${daemons[@]}")") 2>/dev/null
    timeout 10 scancel --partition=main 2>/dev/null
    patience=15 eventually is_idle
    kill "${daemons[@]}" 2>/dev/null
    patience=10 eventually have_ended "${daemons[@]}" || kill -9 "${daemons[@]}" 2>/dev/null
  fi
  rm -rf "$folder"
  exit $status
}
trap finish EXIT

eventually() {
  local deadline=$((SECONDS + ${patience:-120}))
  until "$@"; do
    [ $SECONDS -lt $deadline ] || { echo "FAIL waiting for: $*"; return 1; }
    sleep 0.2
  done
}
is_idle() { local jobs; jobs=$(squeue -h) && [ -z "$jobs" ]; }
is_up() { [ "$(sinfo -h -o %T 2>/dev/null)" = idle ]; }
have_ended() { for pid; do ! kill -0 "$pid" 2>/dev/null || return 1; done; }
check() {
  if "${@:2}"; then echo "ok   $1"; else echo "FAIL $1"; exit 1; fi
}

cd "$folder"
mkdir state spool
read -r controller_port node_port < <(python3 -c '
import socket
sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(2)]
print(*(s.getsockname()[1] for s in sockets))')
cat >slurm.conf <<END
ClusterName=sward
SlurmctldHost=${host%%.*}(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
JobCompType=jobcomp/filetxt
JobCompLoc=$folder/jobs.txt
MessageTimeout=30
KillWait=5
ReturnToService=2
MaxArraySize=4
NodeName=one NodeAddr=127.0.0.1 NodeHostname=${host%%.*} CPUs=3 RealMemory=4000
PartitionName=main Nodes=one Default=YES State=UP
END
slurmctld -D -c >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D -c -N one >slurmd.log 2>&1 &
daemons+=($!)
eventually is_up
addresses=$(ss -Htln "( sport = :$controller_port or sport = :$node_port )" | awk '{ print $4 }')
check "Slurm listens on loopback only" test "$(grep -c '^127\.' <<<"$addresses")" = 2

program=(deno run -RWE --allow-run --allow-net --allow-sys --quiet "$root/src/main.ts")
bounded=(timeout 240 "${program[@]}")
sward() { "${bounded[@]}" "$@"; }
project="$folder/it's a 100%j \$project"
tiled=$project/PERMANENT
whole=$project/whole
on_slurm=(--engine slurm --partition main --time 5 --mem 500M)
region="g.region n=4928000 s=4925090 w=590010 e=593100 t=50 b=0 res=30 res3=30 tbres=10"

# 97 x 103 x 5 cells, so that no count of tiles divides the region.
sward -c XY -e "$project" 2>setup.log
sward -c -e "$whole" 2>>setup.log
sward "$tiled" 2>>setup.log <<END
$region
r.mapcalc "dem = 1200 + 90 * sin(col() * 11) * cos(row() * 7) + row()"
r3.mapcalc "body = sin(col() * 40) + row() * depth()"
v.in.ascii -n input=- output=shapes format=standard <<SHAPES
B 4
590115 4925195
591615 4927895
592995 4925495
590115 4925195
C 1 1
591500 4926000
1 7
L 3 1
590010 4928000
592920 4925090
593000 4927777
1 8
SHAPES
END
cat >tiles.gis <<'END'
v.to.rast shapes output=painted use=cat
r.mapcalc "near = dem[-1,1] - dem[2,0] + painted[0,-2]"
r.colors near color=bgyr
r.slope.aspect dem slope=slope aspect=aspect
r3.mapcalc "solid = body[1,-1,0] + body[0,2,-1]"
END
printf '%s\n' "$region" | cat - tiles.gis | sward "$whole" 2>>setup.log

contents() {
  {
    for map in painted near slope aspect; do
      echo "r.out.ascii $map@${1##*/} precision=9; r.colors.out $map@${1##*/}"
    done
    echo "r.category painted@${1##*/}; r3.out.ascii solid@${1##*/} precision=17"
  } | sward "$1"
}
same_as_untiled() { contents "$tiled" >tiled.txt && cmp tiled.txt untiled.txt; }
is_tidy() { [ "$(ls -A "$project" | xargs)" = "PERMANENT whole" ] && eventually is_idle; }
contents "$whole" >untiled.txt
check "the untiled run has cells" test "$(wc -w <untiled.txt)" -gt 80000

# The first task to come here says which job it is, and waits for the file "go".
cat >pause.sh <<'END'
mkdir paused 2>/dev/null || exit 0
echo "$SLURM_JOB_ID" >paused/draft && mv paused/draft paused/job
until [ -e go ]; do sleep 0.2; done
END
has_paused() { [ -e paused/job ] || { have_ended $batch && echo "FAIL no task ran" && exit 1; }; }
echo 'sh pause.sh' | cat tiles.gis - >pausing.gis
tiles=(--overlap 2 --outputs painted,near,slope,aspect,solid "${on_slurm[@]}")

"${bounded[@]}" batch "$tiled" pausing.gis --tiles 3x2 "${tiles[@]}" 2>killed.log &
batch=$!
eventually has_paused
# The job's own number stands for its whole array if it is the last one, so the task is named.
task=$(squeue -h --array -o '%A %i' | awk -v job="$(cat paused/job)" '$1 == job { print $2 }')
scancel --full --signal=KILL "$task"
check "a batch outlives a killed task" wait $batch
check "six tasks go as two arrays, and the killed one as a third" \
  test "$(grep -o 'with [0-9] task' killed.log | xargs)" = "with 4 task with 2 task with 1 task"
check "3 x 2 tiles equal the untiled run" same_as_untiled
check "no mapset or job is left" is_tidy
check "the time limit reached Slurm" grep -q 'TimeLimit=5 ' jobs.txt

touch go
sward "$tiled" --exec g.history map=painted,near,slope,aspect,solid output=replay.gis
check "the replay matches" sward replay replay.gis --allow-run 2>replay.log
sward "$tiled" --exec g.undo 2>>setup.log
check "one undo removes all five maps" \
  test "$(sward "$tiled" --exec g.list raster,raster_3d mapset=. | xargs)" = "dem body"

# Ctrl-C cancels the jobs. A killed coordinator's jobs run on, and a resume waits for them.
rm -r paused go
"${program[@]}" batch "$tiled" pausing.gis --tiles 1x4 --jobs 1 "${tiles[@]}" 2>stopped.log &
batch=$!
eventually has_paused
check "the cap holds" test "$(squeue -h --array -t running | wc -l)" = 1
kill -INT $batch
wait $batch && status=0 || status=$?
check "Ctrl-C gives status 1" test $status = 1
check "and has emptied the queue" is_idle

rm -r paused
"${program[@]}" batch "$tiled" pausing.gis --tiles 1x4 --resume "${tiles[@]}" 2>dead.log &
batch=$!
eventually has_paused
kill -KILL $batch
wait $batch 2>/dev/null || true
"${bounded[@]}" batch "$tiled" pausing.gis --tiles 1x4 --resume "${tiles[@]}" 2>resumed.log &
batch=$!
eventually grep -q '^Waiting for' resumed.log
touch go
check "a resume takes up a dead coordinator's jobs" wait $batch
check "and submits none" test "$(grep -c Submitted resumed.log)" = 0
check "1 x 4 tiles equal the untiled run" same_as_untiled
check "no mapset or job is left" is_tidy

echo 'r.mapcalc "copy_$MAP = $MAP"' >each.gis
each=(batch "$tiled" each.gis --each MAP=dem,late --outputs 'copy_$MAP' "${on_slurm[@]}")
sward "${each[@]}" --retries 1 2>failed.log && status=0 || status=$?
check "a task that keeps failing gives status 1" test $status = 1
check "and its log" grep -q '^    ERROR: each.gis:1: There is no raster map "late"' failed.log
check "and no map" test -z "$(sward "$tiled" --exec g.list raster pattern='copy_*')"
sward "$tiled" --exec r.mapcalc "late = 1"
sward "${each[@]}" --resume 2>each.log
check "a resume runs that task alone" grep -q '^Running 1 of 2 tasks' each.log
check "and brings in both maps" \
  test "$(sward "$tiled" --exec g.list raster pattern='copy_*' | xargs)" = "copy_dem copy_late"

# As from inside another job. The task lingers, so that the queue is polled.
cat >sizes.gis <<'END'
sh -c 'env >task.env; sleep 1'
r.mapcalc "$MAP = 1"
END
one=(batch "$tiled" sizes.gis --outputs '$MAP' "${on_slurm[@]}")
sdiag --reset >/dev/null
SLURM_MEM_PER_CPU=77 SLURM_CPUS_PER_TASK=77 SLURM_NTASKS=77 \
  check "a quiet sbatch is followed" sward "${one[@]}" --each MAP=quiet --sbatch=--quiet 2>quiet.log
check "only its own job was asked for" \
  test "$(sdiag | grep -oE 'REQUEST_JOB_(USER_)?INFO\w*' | sort -u)" = REQUEST_JOB_INFO_SINGLE
check "an outer job's sizes do not reach the task" \
  test -z "$(grep -E '^(SLURM_(MEM|CPUS|NTASKS)|SWARD_NPROCS)\w*=77$' task.env)"

sward "${one[@]}" --each MAP=held --sbatch=--hold 2>held.log && status=0 || status=$?
check "a held job gives status 1" test $status = 1
check "and its reason" grep -q '^ERROR: Slurm will not start job [0-9]* (JobHeldUser)' held.log
check "and is cancelled" is_idle
