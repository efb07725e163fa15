# Everything that the project needs from outside, and how it is installed. Source it after
# common.sh, then call `require GROUP...`.
# shellcheck shell=bash

IN_CONTAINER="scripts/build-in-container builds the program with Docker, Podman or buildah instead"

# The name and release of this system, as in "Debian GNU/Linux 12 (bookworm)".
system_name() {
  sed -n 's/^PRETTY_NAME="\(.*\)"$/\1/p' "${BITRADE_OS_RELEASE:-/etc/os-release}" 2>/dev/null |
    grep . || uname -s
}

# This comes first, since the rest of the file is beyond the bash of macOS.
case $(system_name) in
  'Debian GNU/Linux 1'[23]' '*) ;;
  *) [[ -n ${BITRADE_ANY_SYSTEM:-} ]] ||
    die "the scripts serve Debian 12 and 13, and this is $(system_name)." \
      "$IN_CONTAINER; see docs/installing.md" ;;
esac

# Debian packages by purpose. COMMAND=PACKAGE is skipped when the command is there already, since
# other vendors package these too and the packages conflict.
declare -A PACKAGES=(
  [build]="bazel-bootstrap default-jdk-headless g++ git pkg-config protobuf-compiler
           protobuf-compiler-grpc libabsl-dev libbenchmark-dev libcli11-dev libcpp-httplib-dev
           libfmt-dev libgmock-dev libgmp-dev libgrpc++-dev libgtest-dev libprotobuf-dev
           libspdlog-dev libsqlite3-dev libssl-dev nlohmann-json3-dev prometheus-cpp-dev"
  [test]="file iproute2 libfaketime python3 python3-grpcio python3-protobuf sqlite3 zip"
  [lint]="clang-format-19 clang-tidy-19 flake8 mypy shellcheck yamllint npm=npm"
  [fuzz]="clang-19 libclang-rt-19-dev"
  [static]="dpkg-dev libbrotli-dev libc-ares-dev libre2-dev python3 zlib1g-dev"
  [image]="buildah uidmap"
  [aarch64]="g++-aarch64-linux-gnu qemu-user"
  [real_readers]="gap-core nauty poppler-utils texlive-latex-base texlive-pictures"
  [sage]="sagemath"
  [portability]="debian-archive-keyring debootstrap git python3"
  [deployment]="chromium chromium-driver docker-compose fonts-dejavu-core iproute2 man-db munge
                openssh-client openssh-server prometheus python3-selenium python3-yaml slurm-client
                slurmctld slurmd systemd systemd-container util-linux
                kubectl=kubernetes-client npm=npm"
)
PACKAGES[reference_data]=${PACKAGES[real_readers]}

# Bazel takes its compiler from CC.
case ${CC:-} in
  clang | clang-[0-9]*) PACKAGES[build]+=" $CC=$CC" ;;
esac

NPM_TOOLS=$CACHE/npm-$(sha256sum <"$ROOT/third_party/npm/package-lock.json" | cut -c1-16)

missing_packages() {
  local installed group entry
  installed=$(dpkg-query --show --showformat='${db:Status-Status}:${Package}\n')
  for group; do
    for entry in ${PACKAGES[$group]:-}; do
      if [[ $entry == *=* ]] && command -v "${entry%=*}" >/dev/null; then continue; fi
      [[ $'\n'$installed$'\n' == *$'\n'"installed:${entry#*=}"$'\n'* ]] || echo "${entry#*=}"
    done
  done | sort -u
}

install_missing_packages() {
  local missing apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=600)
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]})) || return 0
  local as_root="As root, run: apt-get install ${missing[*]}"$'\n'"Without root, $IN_CONTAINER."
  if ((EUID == 0)); then
    say "installing with apt-get: ${missing[*]}"
  elif command -v sudo >/dev/null; then
    say "installing with sudo apt-get, which may ask for your password: ${missing[*]}"
    apt=(sudo "${apt[@]}")
  else
    die "packages are missing and there is no sudo. $as_root"
  fi
  "${apt[@]}" update || say "could not update every package list; trying with those at hand"
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" ||
    die "could not install the packages. $as_root"
}

# require GROUP...: installs what is missing of these groups of PACKAGES.
require() {
  if ! command -v apt-get >/dev/null; then
    say "there is no apt-get, so nothing is installed; scripts/lib/packages.sh lists what is needed"
    return
  fi
  [[ -z $(missing_packages "$@") ]] || locked packages install_missing_packages "$@" </dev/null >&2
}

install_npm_tools() {
  [[ ! -e $NPM_TOOLS/installed ]] || return 0
  say "installing the tools in third_party/npm/package.json into $NPM_TOOLS"
  mkdir -p -- "$NPM_TOOLS" &&
    cp -- "$ROOT"/third_party/npm/package{,-lock}.json "$NPM_TOOLS" &&
    npm ci --prefix "$NPM_TOOLS" --ignore-scripts --no-audit --no-fund &&
    touch -- "$NPM_TOOLS/installed"
}

# Installs the checkers that Debian does not package, under $NPM_TOOLS/node_modules.
require_npm_tools() { locked packages install_npm_tools </dev/null >&2; }
