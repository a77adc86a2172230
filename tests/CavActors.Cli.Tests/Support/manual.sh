# Sourced by ManualTests before the commands of a page. It makes long commands short, and leaves the rest as they are typed.
set -euo pipefail

cavactors() {
  local typed=() shorter=()
  while (($# > 0)); do
    case $1 in
    --seeds | --seconds) shift ;;
    --quick) ;;
    *) typed+=("$1") ;;
    esac
    shift
  done
  case ${typed[0]} in
  run) shorter=(--set duration_s=1000 --set step_s=0.5) ;;
  sweep | tune) shorter=(--set duration_s=240 --set step_s=0.5 --seeds 2) ;;
  stress) shorter=(--seconds 0.1 --warm-up-s 0) ;;
  reproduce) [[ ${typed[*]} == *--only* ]] && shorter=(--quick) || shorter=(--quick --only fig5) ;;
  serve) serve_once "${typed[@]}" && return ;;
  esac
  "$CAVACTORS" "${typed[@]}" "${shorter[@]}"
}

serve_once() {
  local address
  coproc VIEWER { exec "$CAVACTORS" "$@" --port 0; }
  local pid=$VIEWER_PID
  read -r _ address _ <&"${VIEWER[0]}" || exit 1
  curl --fail --silent --output /dev/null "${address}data/runs" || exit 1
  kill "$pid"
  wait "$pid" || true
}

# Building and installing would disturb the build that is being tested. .ci/run does them in earnest.
dotnet() {
  case "$*" in
  "run --project src/CavActors.Cli -c Release -- "*) "$CAVACTORS" "${@:7}" ;;
  "build examples/LongestQueue -c Release --output "*) mkdir -p "$6" && cp "$BUILT_CONTROLLER" "$6" ;;
  "pack src/CavActors."*) test -d "$CHECKOUT/$2" ;;
  "tool install CavActors "* | "test -c Release -m:1") ;;
  *) false ;;
  esac
}

pip() { test "$1" = install && test -f "$CHECKOUT/${2%%\[*}/pyproject.toml"; }

python3() {
  case $1 in
  */learn.py) command python3 "$@" --rounds 1 ;;
  *) command python3 "$@" ;;
  esac
}

stop_cluster() { if [[ -d $CAVACTORS_CLUSTER_DIR ]]; then deploy/local-cluster stop; fi; }
trap 'stop_cluster; [[ -z ${VIEWER_PID:-} ]] || kill "$VIEWER_PID"' EXIT
