# shellcheck shell=bash
# Ruby 4.0 from conda-forge, with the gems of a Debian release. Needs packages.sh.

# install_ruby_4 FOLDER
install_ruby_4() {
  local folder=$1 tool
  install_debian gcc g++ make pkg-config libclang-dev
  install_conda "$folder" 'ruby=4.0'
  # This Ruby calls the compiler by conda's names for it.
  for tool in cc gcc cpp c++ g++ ar ranlib pkg-config; do ln -sf "$(command -v "$tool")" "$folder/bin/x86_64-conda-linux-gnu-$tool"; done
  # Its headers include one from C23, which Debian 12's compilers lack.
  cat >"$folder/include/stdckdint.h" <<'C'
#define ckd_add(result, a, b) __builtin_add_overflow(a, b, result)
#define ckd_sub(result, a, b) __builtin_sub_overflow(a, b, result)
#define ckd_mul(result, a, b) __builtin_mul_overflow(a, b, result)
C
}

# Puts that Ruby first on the path.
use_ruby_4() {
  export PATH=$1/bin:$PATH BINDGEN_EXTRA_CLANG_ARGS=-I$1/include
}

# Unpacks the gems that are plain Ruby, and the Ruby files of the others. unpack_debian_gems FOLDER SUITE PACKAGE...
unpack_debian_gems() (
  local folder=$1 suite=$2 packages
  shift 2
  [[ -d $folder/lib ]] && return
  use_debian_release "$folder/apt-$suite" "$suite" amd64
  mapfile -t packages < <(with_dependencies "$@" | grep '^ruby-' | grep -vE '^ruby-(rubygems|json|dev)$')
  unpack_debian "$folder/root" "${packages[@]}"
  cp -r "$folder/root/usr/share/rubygems-integration/all" "$folder/gems"
  cp -r "$folder/root/usr/lib/ruby/vendor_ruby" "$folder/lib"
)

use_debian_gems() {
  export GEM_PATH=$1/gems: RUBYLIB=$1/lib PATH=$PATH:$1/root/usr/bin
}

# Debian's binary of a gem is for its own Ruby, so this builds the gem again for the Ruby on the path. A mirror may
# lack a release's sources, so it takes the first SUITE that has them. build_debian_gem FOLDER NAME SUITE...
build_debian_gem() (
  local folder=$1 name=$2 suite version
  shift 2
  compgen -G "$folder/gems/specifications/$name-*.gemspec" >/dev/null && return
  rm -rf "$folder/sources/$name"
  mkdir -p "$folder/sources/$name"
  cd "$folder/sources/$name" || exit
  for suite in "$@"; do
    use_debian_release "$folder/apt-$suite-$name" "$suite" amd64
    apt-get source -qq "ruby-$name" >/dev/null 2>&1 && break
  done
  cd ./*/ 2>/dev/null || fail "The sources of ruby-$name could not be downloaded from Debian $*."
  compile_gem "$folder/lib" "ext/$name" >../log 2>&1 || fail "ruby-$name did not build:" "$(tail -n 30 ../log)"
  cp -r lib/. "$folder/lib"
  version=$(dpkg-parsechangelog --show-field Version | grep -oP '^[\d.]+\d')
  echo "Gem::Specification.new('$name', '$version')" >"$folder/gems/specifications/$name-$version.gemspec"
)

# compile_gem LIBRARY_FOLDER EXTENSION_FOLDER
compile_gem() (
  cd "$2" && ruby extconf.rb --enable-system-libraries && make -j2 && make install sitearchdir="$1" sitelibdir="$1"
)
