# shellcheck shell=bash
# Packs a precompiled gem and tries it. Needs packages.sh.

# Prints the path of a new copy of the project.
copy_project() {
  local folder
  folder=$(mktemp -d)
  git ls-files -z | tar --null -T - -c | tar -x -C "$folder"
  echo "$folder"
}

# Prints the path of the gem. precompiled_gem PROJECT PLATFORM RUBY_VERSION=LIBRARY...
precompiled_gem() (
  cd "$1" && rm -rf lib/props_template_rs && bin/precompiled-gem "${@:2}"
)

# Installs the gem where no Rust is on the path, and renders pages with it. try_precompiled GEM RUBY_VERSION RUBY
try_precompiled() (
  local gem=$1 version=$2 ruby home
  ruby=$(command -v "$3")
  home=$(mktemp -d)
  trap 'rm -rf "$home"' EXIT
  export GEM_HOME=$home
  # conda-forge's gemrc names another folder to install into.
  PATH=$home/bin "$ruby" -rrubygems/gem_runner -e 'Gem::GemRunner.new.run(ARGV)' install --norc --local --no-document "$gem"
  PATH=$home/bin "$ruby" spec/long/precompiled.rb "$version"
)
