# Sourced by the check scripts: where things go, and how what they need is installed.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cd "$root"
target=${CARGO_TARGET_DIR:-$root/target}
tools=$target/tools
fogtab=$target/release/fogtab
mkdir -p "$tools"

step() { printf '\n== %s\n' "$*"; }

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

# Installs whichever of these Debian packages are missing.
need_debian() {
  local missing=() package
  command -v apt-get >/dev/null || { echo "these checks install Debian packages ($*), and there is no apt-get" >&2; exit 1; }
  for package in "$@"; do
    [ "$(dpkg-query -W -f='${Status}' "$package" 2>/dev/null)" = "install ok installed" ] || missing+=("$package")
  done
  [ ${#missing[@]} = 0 ] && return
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
}

# Puts virtual environment $1, with the Python packages listed in file $2, first on the path.
need_venv() {
  if ! cmp -s "$2" "$tools/$1/requirements.txt"; then
    python3 -c 'import ensurepip' 2>/dev/null || need_debian python3-venv
    python3 -m venv "$tools/$1"
    "$tools/$1/bin/pip" install -q -r "$2"
    cp "$2" "$tools/$1/requirements.txt"
  fi
  export PATH=$tools/$1/bin:$PATH
}

need_python() { need_venv venv .ci/requirements.txt; }

has_node() { command -v npm >/dev/null && [ "$(node -p 'parseInt(process.versions.node)')" -ge 20 ]; }

# Node.js 20 or later: the system's, or else conda-forge's or Debian's.
need_node() {
  export PATH=$tools/node/bin:$PATH
  has_node && return
  if command -v micromamba >/dev/null; then
    micromamba create -q -y -p "$tools/node" -c conda-forge 'nodejs>=20' >/dev/null
  else
    need_debian nodejs npm
  fi
  hash -r
  has_node || { echo "the web calculator needs Node.js 20 or later, with npm" >&2; exit 1; }
}

# An empty folder under target, by name.
scratch() {
  rm -rf "$target/scratch/$1"
  mkdir -p "$target/scratch/$1"
  echo "$target/scratch/$1"
}

# Prints the code blocks in language $2 of the manual's page $1.
blocks_of() { sed -n "/^\`\`\`$2\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$root/docs/$1.md"; }

# The output of an example is the block of text on its page.
matches_docs() { diff - <(blocks_of "$1" text); }
