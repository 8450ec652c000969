# shellcheck shell=bash
# What the scripts share. They source it; it is not run.
set -euo pipefail

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)
build=$root/build
# The CMake project that `configure` takes, relative to the root.
project=.

# Where scripts/setup puts Node.js if the system's is too old.
own_node=$build/node/node_modules

# How the programs for other systems are optimised.
cross_flags=${GRADUS_CROSS_FLAGS:--O2}

say() { printf '%s\n' "$*" >&2; }

fail() {
  say "error: $*"
  exit 2
}

# setup GROUP...: installs what those groups need and puts it on PATH.
setup() {
  "$root/scripts/setup" "$@"
  use_own_node
}

use_own_node() {
  [[ -x $own_node/.bin/node ]] || return 0
  export PATH=$own_node/.bin:$PATH
  npm_config_nodedir=$(dirname "$(dirname "$(readlink -f "$own_node/.bin/node")")")
  export npm_config_nodedir
}

# One job a core, as far as each can have 1.5 GB: a unity build of a library takes that much.
jobs_wanted() {
  local cores memory
  cores=$(getconf _NPROCESSORS_ONLN)
  memory=$(($(getconf _PHYS_PAGES) * $(getconf PAGE_SIZE) / 1500000000))
  echo "${GRADUS_JOBS:-$((memory < 1 ? 1 : memory < cores ? memory : cores))}"
}

# configure FOLDER CMAKE-ARGUMENT...: each folder of sources is compiled as one unit, which parses
# the large headers once a folder and makes a cold build several times quicker.
configure() {
  local folder=$1 extra
  shift
  read -ra extra <<<"${GRADUS_CMAKE_ARGS:-}"
  cmake -S "$root/$project" -B "$folder" -G Ninja --log-level=WARNING \
    -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 "$@" "${extra[@]}" >/dev/null
}

# The one optimised, static build that is run, tested and packaged.
configure_release() {
  configure "$build" -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE="-O2 -DNDEBUG" \
    -DGRADUS_STATIC=ON "$@"
}

# compile FOLDER [TARGET...]: says nothing if there is nothing to do, and never writes to standard
# output or reads standard input. Two scripts that build at once take turns.
compile() {
  local folder=$1
  shift
  flock "$folder" ninja -C "$folder" -k 0 -j "$(jobs_wanted)" "$@" </dev/null |
    sed -u -E '/^ninja: (Entering directory|no work to do)|Re-checking globbed directories/d' >&2
}

# Brings build/bin/gradus up to date.
build_program() {
  setup build
  if [[ ! -f $build/build.ninja ]]; then
    say "Building gradus in $build. The first time takes a few minutes."
    configure_release -DGRADUS_TESTS=OFF || fail "CMake could not configure the build"
  fi
  compile "$build" gradus || fail "the build failed"
}

is_cross_target() { [[ $1 == win32-x64 || $1 == linux-arm64 ]]; }

# configure_cross TARGET FOLDER CMAKE-ARGUMENT...
configure_cross() {
  configure "$2" --toolchain "$root/cmake/cross/$1.cmake" -DGRADUS_CROSS_PREFIX="$build/$1/prefix" \
    -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_FLAGS_RELEASE="$cross_flags -DNDEBUG" "${@:3}" ||
    fail "CMake could not configure the build for $1"
}

# build_cross TARGET: brings the program in build/TARGET/bin up to date.
build_cross() {
  local folder=$build/$1
  setup "$1"
  "$root/scripts/cross-libraries" "$1"
  configure_cross "$1" "$folder" -DGRADUS_STATIC=ON -DGRADUS_TESTS=OFF -DGRADUS_PRECOMPILE=ON
  compile "$folder" || fail "the build for $1 failed"
}

# run_tests FOLDER CTEST-ARGUMENT...
run_tests() {
  local folder=$1
  shift
  ctest --test-dir "$folder" -j "$(jobs_wanted)" --output-on-failure --no-tests=error "$@"
}
