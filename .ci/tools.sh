# Sourced by every CI script: puts the pinned Deno on the PATH, and defines `install_packages`.
PATH="$(dirname "$(npx -y deno@2.9.6 eval 'console.log(Deno.execPath())')"):$PATH"
# Sward itself is judged, unless a check says otherwise.
export PATH NO_COLOR=1 SWARD_GRASS=never

install_packages() {
  dpkg -s "$@" >/dev/null 2>&1 && return
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}
