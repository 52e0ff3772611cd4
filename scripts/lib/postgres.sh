# shellcheck shell=bash
# Finding PostgreSQL's server, and installing packages. Sourced by the scripts beside this folder.

say() { printf '%s\n' "$*" >&2; }

# Prints the folder of the server's programs. Catchword itself looks in the same places.
postgres_bin() {
  local folder found=
  for folder in /usr/bin /usr/local/bin /usr/lib/postgresql/*/bin /usr/pgsql-*/bin \
    /opt/homebrew/opt/postgresql@*/bin /usr/local/opt/postgresql@*/bin "${CATCHWORD_POSTGRES_BIN:-}"; do
    if [ -x "$folder/initdb" ]; then found=$folder; fi
  done
  if [ -z "$found" ] && command -v initdb >/dev/null; then found=$(dirname "$(command -v initdb)"); fi
  [ -n "$found" ] && printf '%s\n' "$found"
}

as_root() {
  say "  $*"
  if [ "$(id -u)" = 0 ]; then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    say "That needs root, and there is no sudo. Ask an administrator to run it, then try again."
    exit 1
  fi
}

# install_package WHAT APT-NAME DNF-NAME BREW-NAME
install_package() {
  say "$1 is missing. Installing it:"
  if command -v apt-get >/dev/null; then
    as_root apt-get update -q
    # shellcheck disable=SC2086
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends $2
  elif command -v dnf >/dev/null; then
    # shellcheck disable=SC2086
    as_root dnf install -y $3
  elif command -v brew >/dev/null; then
    say "  brew install $4"
    # shellcheck disable=SC2086
    brew install $4
  else
    say "There is no apt, dnf or brew here. Install it yourself, then try again."
    exit 1
  fi
}

ensure_postgres() {
  postgres_bin >/dev/null ||
    install_package "PostgreSQL's server" postgresql postgresql-server postgresql@17
}

ensure_build_tools() {
  if ! command -v cargo >/dev/null; then
    say "Rust is not installed. Get it from https://rustup.rs, then try again."
    exit 1
  fi
  command -v cc >/dev/null || install_package "A C compiler" "gcc libc6-dev" gcc gcc
}
