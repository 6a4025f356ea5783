#!/bin/sh
# Makes sure that GDAL's headers and a C++ compiler are there to build with.
set -eu
if pkg-config --exists gdal 2>/dev/null && command -v c++ >/dev/null; then
	exit 0
fi
if command -v apt-get >/dev/null; then
	echo "solatlas is built on GDAL, whose development package or a C++ compiler is missing." >&2
	exec "$(dirname "$0")/apt-install.sh" libgdal-dev pkg-config g++
fi
cat >&2 <<END
solatlas needs GDAL's development package, pkg-config and a C++ compiler:
  Fedora, RHEL, openSUSE   gdal-devel pkgconf gcc-c++
  Arch                     gdal pkgconf gcc
  Alpine                   gdal-dev pkgconf g++
  macOS (Homebrew)         gdal pkgconf
Install them, and run make again.
END
exit 1
