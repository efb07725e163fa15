# Makes bare Debian roots and runs commands in them. It needs root. Source it after packages.sh.
# shellcheck shell=bash

# The address of Debian's main archive, as this machine's apt is configured.
debian_mirror() {
  # shellcheck disable=SC2016  # apt expands it.
  apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 'Created-By: Packages' | sed -n 1p
}

# make_root SUITE FOLDER: the least that Debian can be, unless the folder holds that already.
make_root() {
  local suite=$1 root=$2 mirror proxy=${http_proxy:-}
  [[ ! -e $root/.bootstrapped ]] || return 0
  require portability
  [[ -n $(debian_mirror) ]] || apt-get -q update >&2
  mirror=$(debian_mirror)
  [[ -n $mirror ]] || die "apt names no Debian archive to make a root from"
  eval "$(apt-config shell proxy Acquire::http::Proxy)"

  remove_root "$root"
  mkdir -p -- "$root"
  say "making a bare $suite root in $root"
  http_proxy=$proxy unshare --mount debootstrap --variant=minbase "$suite" "$root" "$mirror" \
    >"$root.log" 2>&1 || die "debootstrap failed: $(tail -n 5 -- "$root.log")"
  cp -- /etc/hosts "$root/etc"
  [[ -z $proxy ]] || echo "Acquire::http::Proxy \"$proxy\";" >"$root/etc/apt/apt.conf.d/proxy"
  # The root is thrown away, so it need not survive a power cut.
  echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/unsafe-io"
  rm -f -- "$root"/var/cache/apt/archives/*.deb "$root.log"
  touch -- "$root/.bootstrapped"
}

remove_root() { rm -rf --one-file-system -- "$1"; }

# in_root FOLDER [NAME=VALUE...] COMMAND...: runs the command there with a clean environment. No
# mount or process outlives it, not even Bazel's server.
in_root() {
  # The shell stays as process 1, to reap orphans.
  # shellcheck disable=SC2016  # The inner shell expands them.
  unshare --mount --pid --kill-child bash -ec '
    mount --bind "$0" "$0"
    mount -t proc proc "$0/proc"
    mount --rbind /dev "$0/dev"
    mount --rbind /sys "$0/sys"
    chroot "$0" env -i HOME=/root USER=root PATH=/usr/sbin:/usr/bin "$@"
    exit' "$@" </dev/null
}
