# shellcheck shell=bash
# Installs the tools of the steps, where they are missing. A step sources this from the top of the repository.

# need_debian COMMAND PACKAGE...
need_debian() {
  command -v "$1" >/dev/null || need_debian_packages "${@:2}"
}

# need_debian_packages PACKAGE...
need_debian_packages() {
  [ "$(dpkg-query -W -f '${db:Status-Status}\n' "$@" 2>/dev/null | grep -cx installed)" = $# ] && return
  local as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >/dev/null
}

# need_python REQUIREMENT...: installs into an environment under target/, and puts that on the PATH.
need_python() {
  local environment=$PWD/target/python
  [ -x "$environment/bin/pip" ] || python3 -m venv "$environment"
  "$environment/bin/pip" install --quiet --disable-pip-version-check "$@"
  PATH=$environment/bin:$PATH
}
