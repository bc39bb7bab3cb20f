# Throwaway virtual environments, for .ci/run and binder/check.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# find_python VERSION: that Python, from PATH or pyenv; failing both, the default one.
find_python() {
    local candidate
    for candidate in "python$1" "$(pyenv prefix "$1" 2>/dev/null)/bin/python$1"; do
        if "$candidate" -c "import ensurepip" 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    echo "Python $1 was not found, so $(python3 --version) stands in for it." >&2
    echo python3
}

pip_install() {
    python -m pip install -qq --no-compile "$@"
}

# new_environment NAME VERSION PIP_ARGUMENTS...: make it, activate it, and install into it.
new_environment() {
    "$(find_python "$2")" -m venv "$scratch/$1"
    source "$scratch/$1/bin/activate"
    python --version
    pip_install "${@:3}"
}
