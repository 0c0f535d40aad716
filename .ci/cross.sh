# Sourced after common.sh: `cross TARGET ARGS...` runs `cargo build` for another processor, and
# `qemu_arm ARGS...` runs qemu-system-arm.
#
# Users run `rustup target add`. Where rustup cannot, Debian's compiler and its library's source are
# unpacked under target/, and build `core` for the target. qemu is unpacked too, since installing
# it can remove other packages.

unpacked=$tools/debian
libraries=$unpacked/usr/lib/$(gcc -print-multiarch):$unpacked/usr/lib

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
  local triple=$1 linker
  shift
  if [ -d "$(rustc --print target-libdir --target "$triple")" ]; then
    cargo build --target "$triple" "$@"
    return
  fi
  unpack_debian rustc-web rust-web-src
  linker=$(dirname "$(rustc --print target-libdir)")/bin/rust-lld
  env LD_LIBRARY_PATH="$libraries" RUSTC="$unpacked/usr/bin/rustc" RUSTC_BOOTSTRAP=1 \
    cargo build -Zbuild-std=core --target "$triple" --config "target.$triple.linker='$linker'" "$@"
}

qemu_arm() {
  if command -v qemu-system-arm >/dev/null; then
    timeout 60 qemu-system-arm "$@"
  else
    unpack_debian qemu-system-arm >&2
    LD_LIBRARY_PATH=$libraries timeout 60 "$unpacked/usr/bin/qemu-system-arm" "$@"
  fi
}
