# shellcheck shell=bash
# What the tests need beyond the product. Source postgres.sh first.

has() { command -v "$1" >/dev/null; }

ensure_test_tools() {
  ensure_build_tools
  ensure_postgres
  has psql || install_package "psql" postgresql-client postgresql libpq
  has pgrep || install_package "pgrep" procps procps-ng proctools
  has openssl || install_package "OpenSSL" openssl openssl openssl
  has npm || install_package "Node.js" "nodejs npm" "nodejs npm" node
  has xmllint || install_package "xmllint" libxml2-utils libxml2 libxml2
  has yaz-iconv || install_package "YAZ" yaz yaz yaz
  has pgbouncer || [ -x /usr/sbin/pgbouncer ] || install_package "PgBouncer" pgbouncer pgbouncer pgbouncer
  perl -MMARC::Lint -e 1 2>/dev/null ||
    install_package "MARC::Lint" libmarc-lint-perl perl-MARC-Lint cpanminus
  perl -MMARC::Lint -e 1 2>/dev/null || cpanm --notest MARC::Lint
  python3 -c 'import ensurepip' 2>/dev/null || install_package "Python" python3-venv python3 python
  [ -n "${CHROMIUM:-}" ] || has chromium || has chromium-browser || has google-chrome ||
    [ -d "/Applications/Google Chrome.app" ] ||
    install_package "Chromium" chromium chromium "--cask google-chrome"

  # Linters and test libraries go into the checkout, so no step needs more rights than the packages did.
  if [ "$(node -p 'parseInt(process.versions.node)')" -lt 20 ]; then
    npm install --silent --no-save --prefix target/node node@22
    PATH="$PWD/target/node/node_modules/.bin:$PATH"
  fi
  [ node_modules/.package-lock.json -nt package-lock.json ] || npm ci --silent
  if [ ! target/python/installed -nt tests/interop/requirements.txt ]; then
    python3 -m venv target/python
    target/python/bin/pip install --quiet --disable-pip-version-check -r tests/interop/requirements.txt
    touch target/python/installed
  fi
}
