# shellcheck shell=bash
# Gets packages from Debian and conda-forge into folders of their own, so that the system stays as it is.

STACKS=${STACKS:-${XDG_CACHE_HOME:-$HOME/.cache}/props_template_rs}
mkdir -p "$STACKS"

fail() { printf '%s\n' "$@" >&2; exit 1; }

# Installs the packages of this system's Debian that are missing.
install_debian() {
  local missing=() package
  for package in "$@"; do
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null ||
    fail "These Debian packages could not be installed, which needs root on Debian: ${missing[*]}"
}

# install_conda FOLDER PACKAGE...
install_conda() {
  local folder=$1
  shift
  [[ -f $folder/.complete ]] && return
  command -v micromamba >/dev/null || fail "micromamba is missing. It installs $* from conda-forge: see https://mamba.readthedocs.io"
  rm -rf "$folder"
  micromamba create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge "$@" >/dev/null ||
    fail "These packages could not be installed from conda-forge: $*"
  touch "$folder/.complete"
}

# Makes apt-get and apt-cache in this shell see only one Debian release, with nothing installed.
# use_debian_release FOLDER SUITE ARCHITECTURE
use_debian_release() {
  local folder=$1 suite=$2 architecture=$3 mirror
  mirror=$(env -u APT_CONFIG apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  mkdir -p "$folder"/{lists/partial,archives/partial,empty}
  touch "$folder/status"
  for kind in deb deb-src; do
    echo "$kind [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] ${mirror:-http://deb.debian.org/debian} $suite main"
  done >"$folder/sources.list"
  cat >"$folder/apt.conf" <<CONF
APT::Architecture "$architecture";
APT::Architectures { "$architecture"; };
APT::Sandbox::User "$(id -un)";
Dir::Cache "$folder";
Dir::Etc::SourceList "$folder/sources.list";
Dir::Etc::SourceParts "$folder/empty";
Dir::State::Lists "$folder/lists";
Dir::State::status "$folder/status";
CONF
  export APT_CONFIG=$folder/apt.conf
  apt-get update -qq || fail "The package list of Debian $suite could not be read."
}

# Prints the names of the packages, and of all that they depend on.
with_dependencies() {
  apt-get install --simulate --no-install-recommends "$@" | awk '$1 == "Inst" { print $2 }'
}

# unpack_debian FOLDER PACKAGE...
unpack_debian() {
  local folder=$1 downloads file
  shift
  downloads=$(mktemp -d)
  (cd "$downloads" && apt-get download -qq "$@") || fail "These Debian packages could not be downloaded: $*"
  mkdir -p "$folder"
  for file in "$downloads"/*.deb; do dpkg-deb --extract "$file" "$folder"; done
  rm -rf "$downloads"
}
