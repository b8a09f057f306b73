#!/usr/bin/env bash
# The NEON path against the portable one, and the certificate checker, under an emulator.
set -euo pipefail
source tests/environments/debian.sh
need_packages g++-aarch64-linux-gnu qemu-user
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

build() {
    aarch64-linux-gnu-g++ -std=c++17 -O3 -Wall -Wextra -Werror -static -pthread "$@"
}

build -Isage_abelian/_kernels tests/environments/paths.cpp -o "$scratch/paths"
qemu-aarch64 "$scratch/paths"
build sage_abelian/certificate/check.cpp -o "$scratch/check"
qemu-aarch64 "$scratch/check" tests/data/stored/1.2.0/example.certificate
