# Sourced by the other scripts: makes .venv and installs the project into it when needed.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=${TREEWRIGHT_VENV:-$root/.venv}

find_python() {
    local candidate
    for candidate in "${PYTHON:-python3}" python3.14 python3.13 python3.12 python3.11 python; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    echo "Treewright needs Python 3.11 or newer. Set PYTHON to its path." >&2
    return 1
}

# Installs Debian packages when that takes no password, and otherwise prints the command.
apt_install() {
    local sudo=()
    if ! command -v apt-get >/dev/null; then
        echo "Please install your system's packages for: $*" >&2
        return 1
    fi
    if [ "$(id -u)" != 0 ]; then
        sudo=(sudo -n)
    fi
    # The lock makes two of these scripts take turns.
    if ! { flock 9 && "${sudo[@]}" apt-get update -qq &&
        "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@"
    } 9<"$root/scripts" >/dev/null 2>&1
    then
        printf 'System packages are missing. Install them with:\n  sudo apt-get install %s\n' "$*" >&2
        return 1
    fi
}

make_venv() {
    local python
    if ! "$venv/bin/python" -m pip --version >/dev/null 2>&1; then
        python=$(find_python)
        "$python" -m venv --clear "$venv" >/dev/null 2>&1 ||
            { apt_install python3-venv && "$python" -m venv --clear "$venv"; }
    fi
}

# install_project [extras]
install_project() {
    local extra=${1:-} stamp wanted
    make_venv
    stamp=$venv/installed-${extra:-editor}
    wanted="$root $(cksum <"$root/pyproject.toml")"
    if [ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ]; then
        echo "Installing Treewright into $venv" >&2
        "$venv/bin/python" -m pip install --quiet --disable-pip-version-check \
            --editable "$root${extra:+[$extra]}"
        "$venv/bin/python" -m compileall -q "$root/core" "$root/gui"
        echo "$wanted" >"$stamp"
    fi
}

# Without a GPU, PyTorch's CPU build saves several gigabytes, where the package index offers it.
# install_encoder [other extras]
install_encoder() {
    local pip=("$venv/bin/python" -m pip install --quiet --disable-pip-version-check)
    local extras=encoder${1:+,$1}
    make_venv
    if [ ! -f "$venv/installed-$extras" ] && ! command -v nvidia-smi >/dev/null; then
        "${pip[@]}" torch==2.13.0+cpu 2>/dev/null || "${pip[@]}" torch==2.13.0 || true
    fi
    install_project "$extras"
}

install_qt_libraries() {
    local missing
    missing=$("$venv/bin/python" -m treewright_gui.system)
    # shellcheck disable=SC2086
    [ -z "$missing" ] || apt_install $missing
}
