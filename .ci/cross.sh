# Sourced after common.sh: `cross COMMAND TARGET ARGS...` runs a cargo command for another processor, and
# `qemu_arm ARGS...` runs qemu-system-arm.
#
# Users run `rustup target add`. Where rustup cannot, Debian's compiler and its library's source are
# unpacked under target/, and build `core`, or the crates that STD names, for the target. qemu is unpacked too, since installing
# it can remove other packages.

unpacked=$tools/debian
multiarch=$(gcc -print-multiarch)
# Some packages still use /lib, which only an installed system joins to /usr/lib.
libraries=$unpacked/usr/lib/$multiarch:$unpacked/lib/$multiarch:$unpacked/usr/lib

# Unpacks a package and whatever it needs that the system lacks, or has in another version.
unpack_debian() {
  [ -e "$unpacked/$1.done" ] && return
  local downloads packages
  downloads=$(scratch debs)
  as_root apt-get update -qq
  packages=$(apt-get install -s --no-install-recommends "$@" | awk '$1 == "Inst" { print $2 }')
  # shellcheck disable=SC2086
  (cd "$downloads" && apt-get download -qq -o APT::Sandbox::User="$(id -un)" $(printf '%s\n' $packages "$@" | sort -u))
  for archive in "$downloads"/*.deb; do dpkg -x "$archive" "$unpacked"; done
  rm -r "$downloads"
  touch "$unpacked/$1.done"
}

cross() {
  local command=$1 triple=$2 linker=${LINKER:-$(dirname "$(rustc --print target-libdir)")/bin/rust-lld}
  shift 2
  set -- --target "$triple" --config "target.$triple.linker='$linker'" "$@"
  if [ -d "$(rustc --print target-libdir --target "$triple")" ]; then
    cargo "$command" "$@"
    return
  fi
  unpack_debian rustc-web rust-web-src
  env LD_LIBRARY_PATH="$libraries" RUSTC="$unpacked/usr/bin/rustc" RUSTC_BOOTSTRAP=1 \
    cargo "$command" -Zbuild-std="${STD:-core}" "$@"
}

qemu_arm() {
  if command -v qemu-system-arm >/dev/null; then
    timeout 60 qemu-system-arm "$@"
  else
    unpack_debian qemu-system-arm >&2
    LD_LIBRARY_PATH=$libraries timeout 60 "$unpacked/usr/bin/qemu-system-arm" "$@"
  fi
}
