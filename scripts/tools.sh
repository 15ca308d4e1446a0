# shellcheck shell=sh
# Finds the tools that build and lint. Sourced by the other scripts, which set $root first.

: "${root:?}"
tools=${SOLOIST_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/soloist/tools}
PATH=$tools/bin:$PATH
python_tools=$tools/python
wasm_target=wasm32-unknown-unknown

have() {
    command -v "$1" >/dev/null 2>&1
}

have_python_tool() {
    [ "$("$python_tools/bin/$1" --version 2>/dev/null | cut -d' ' -f2)" = "$2" ]
}

have_wasm_target() {
    [ -d "$(rustc --print target-libdir --target $wasm_target 2>/dev/null)" ]
}

# Prints the path of Debian's rustc, if it is there with the source of the standard library.
debian_rustc() {
    dpkg -L rust-web-src >/dev/null 2>&1 && dpkg -L rustc-web 2>/dev/null | grep -m1 '/bin/rustc$'
}

# Makes cargo build the standard library for wasm from source, for want of a prebuilt one.
use_debian_rustc() {
    RUSTC=$(debian_rustc)
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$(rustc --print target-libdir)/../bin/rust-lld
    export RUSTC CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER
    export RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_abort
}

# Shows what a command printed only if it fails.
quietly() {
    printed=$("$@" 2>&1) || { echo "$printed" >&2 && return 1; }
}
