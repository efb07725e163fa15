# What the scripts share: where things are, messages, locks and Bazel. Source it.
# shellcheck shell=bash

ROOT=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/../.." && pwd -P)
# shellcheck disable=SC2034  # The build-* scripts use it.
DIST=$ROOT/dist
CACHE=${XDG_CACHE_HOME:-~/.cache}/bitrade

# Shortens a build that only has to work. The search keeps its speed, and so do the other vector
# kernels: unless their helpers are inlined, the linker may give the whole program their AVX copies.
# shellcheck disable=SC2034  # The portability checks use it.
QUICK_BUILD='--per_file_copt=.*,-common/search/,-avx@-O0,-U_FORTIFY_SOURCE'

say() { printf '%s: %s\n' "${0##*/}" "$*" >&2; }

die() {
  say "$@"
  exit 1
}

wrong_call() {
  say "$@"
  exit 2
}

# Bazel cannot keep its output under a path with a space either.
if [[ $CACHE == *' '* ]]; then
  CACHE=/var/tmp/bitrade-$EUID
  mkdir -m 700 -- "$CACHE" 2>/dev/null || [[ -O $CACHE && ! -L $CACHE ]] ||
    die "cannot use $CACHE; set XDG_CACHE_HOME to a folder of yours without a space in its path"
fi

# locked NAME COMMAND...: runs the command while no other script holds the lock NAME.
locked() {
  local lock=$CACHE/$1.lock
  shift
  mkdir -p -- "$CACHE" || die "cannot write to $CACHE; set XDG_CACHE_HOME to a folder of yours"
  (
    flock 9
    # Bazel's server outlives the command, so it must not inherit the lock.
    ("$@") 9>&-
  ) 9>"$lock"
}

# Bazel refuses a workspace whose path has a space, so such a checkout gets a twin made of links.
link_workspace() {
  local entry
  mkdir -p -- "$1" && find "$1" -maxdepth 1 -xtype l -delete || exit
  for entry in "$ROOT"/* "$ROOT"/.bazel{rc,ignore}; do
    [[ -L $1/${entry##*/} ]] || ln -s -- "$entry" "$1" || exit
  done
}

# Becomes Bazel, in the checkout.
exec_bazel() {
  local workspace=$ROOT bazel=(bazel)
  # The build is written for Debian's Bazel, so that comes first, whatever bazelisk is set to.
  [[ ! -x /usr/bin/bazel ]] || bazel=(env -u USE_BAZEL_VERSION /usr/bin/bazel)
  [[ ~ != *' '* ]] || bazel+=("--output_user_root=$CACHE/bazel")
  # A second -Werror would count as another command line, and recompile everything.
  if [[ -n ${BITRADE_WARNINGS_ARE_ERRORS:-} ]] && ! grep -qs '^[^#]*\.ci/bazelrc' "$ROOT/user.bazelrc"; then
    bazel+=("--bazelrc=$ROOT/.ci/bazelrc")
  fi
  if [[ $ROOT == *' '* ]]; then
    workspace=$CACHE/$(checkout_id)/workspace
    locked workspace link_workspace "$workspace" || exit
  fi
  cd -- "$workspace" || exit
  exec "${bazel[@]}" "$@" </dev/null
}

run_bazel() (exec_bazel "$@")

# build_binary TARGET FILE [BAZEL_OPTION...]: builds a binary and puts a copy at FILE, in one step,
# so that whoever is running the old copy is not disturbed. Says little unless the build fails.
build_binary() {
  # All configurations of a checkout write the same output file, hence the lock.
  locked "build-$(checkout_id)" build_and_copy "$@"
}

build_and_copy() {
  local target=$1 file=$2
  shift 2
  local options=(--show_result=0 "$@")
  [[ -t 2 ]] || options+=(--show_progress_rate_limit=15)
  mkdir -p -- "$(dirname -- "$file")" || exit
  file=$(realpath -- "$file")
  # Bazel appends the path of the binary to the --run_under command.
  BITRADE_COPY=$file.$$ run_bazel run "${options[@]}" \
    --run_under="/usr/bin/env sh -c 'install -m 755 -- \"\$0\" \"\$BITRADE_COPY\"'" "$target" >&2 ||
    die "the build of $target failed; the cause is above"
  mv -fT -- "$file.$$" "$file"
}

checkout_id() { printf %s "$ROOT" | sha256sum | cut -c1-16; }
