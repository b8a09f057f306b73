# Sourced by the scripts that need Debian packages.

# Installs those of the named packages that are missing.
need_packages() {
    dpkg -s "$@" >/dev/null 2>&1 && return
    local sudo
    sudo=$([ "$(id -u)" = 0 ] || echo sudo)
    $sudo apt-get update -qq
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}
