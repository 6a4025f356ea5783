#!/usr/bin/env bash
# Times solatlas against GRASS r.sun on two cores, and compares their results.
#
#   scripts/bench-rsun.sh [DEM]
#
# The DEM must be projected, in metres. It needs Debian's grass-core, and takes
# about three minutes. The exit status is 1 if solatlas is not 40 times faster, or
# if December's hours of sun differ by more than 0.4 h.
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C GRASS_MESSAGE_FORMAT=silent

# seconds runs a command and prints its wall time and its processor time.
seconds() {
	local TIMEFORMAT='%R %U %S'
	{ time "$@" >&3 2>&3; } 3>&2 2>&1 | awk '{ print $1, $2 + $3 }'
}

# The fastest set-up of r.sun: stored horizons, and one day for each month.
rsun_year() {
	r.slope.aspect --quiet elevation=dem slope=slope aspect=aspect &&
		r.horizon --quiet elevation=dem step=15 maxdistance=20000 output=horizon || return
	for day in 17 47 75 105 135 162 198 228 258 288 318 344; do
		r.sun --quiet elevation=dem slope=slope aspect=aspect horizon_basename=horizon horizon_step=15 \
			day=$day nprocs=2 glob_rad=global_$day || return
	done
}

# build makes one layer, from nothing, in a folder of the given name.
build() {
	solatlas build --quiet --dem "$dem" --out "$2" --threads 2 --terrain --layers "$1" --rasters-only \
		--coefficients japan-2001 --sunshine-fraction 0.7 --water 1.5
}

# mean prints the mean over the map of an expression.
mean() {
	r.mapcalc --quiet --overwrite "scratch = $1"
	r.univar -g scratch | sed -n 's/^mean=//p'
}

compare() {
	r.in.gdal --quiet input="$dem" output=dem
	g.region raster=dem
	local cells theirs ours hours bias correlation
	cells=$(r.univar -g dem | sed -n 's/^n=//p')
	# Only r.sun's computing is timed, but all of solatlas: start, reading and writing.
	theirs=$(seconds rsun_year)
	ours=$(for run in 1 2 3 4 5; do seconds build surface "surface$run" || exit; done | sort -n | sed -n 3p)

	# Like for like: level planes under the horizon, on December's mean day,
	# with r.sun tracing its own rays every 15 minutes.
	build sunlit sunlit
	r.in.gdal --quiet input=sunlit/rasters/sunlit_12.tif output=sunlit
	r.sun --quiet elevation=dem day=344 step=0.25 nprocs=2 insol_time=insol_time
	hours=$(mean 'abs(sunlit - insol_time)')
	bias=$(mean 'sunlit - insol_time')
	r.in.gdal --quiet input=surface1/rasters/surface_12.tif output=surface
	r.sun --quiet elevation=dem slope=slope aspect=aspect day=344 nprocs=2 glob_rad=global
	correlation=$(r.regression.line --quiet -g mapx=global mapy=surface | sed -n 's/^R=//p')

	echo "$cells $theirs $ours $hours $bias $correlation" | awk '{
		printf "%-10s %10s %10s %12s\n", "", "wall, s", "CPU, s", "cells/s"
		printf "%-10s %10.2f %10.2f %12.0f\n", "r.sun", $2, $3, $1 / $2
		printf "%-10s %10.2f %10.2f %12.0f   (the median of five runs)\n", "solatlas", $4, $5, $1 / $4
		printf "%-10s %10.0f %10.0f\n\n", "ratio", $2 / $4, $3 / $5
		printf "December sunlit - insol_time: mean absolute %.2f h, mean %+.2f h\n", $6, $7
		printf "December surface against clear-sky glob_rad: r = %.3f\n", $8
		exit !($2 / $4 >= 40 && $6 <= 0.4)
	}'
}

if [ "${1:-}" = --inside-grass ]; then
	dem=$2
	compare
	exit
fi

command -v grass >/dev/null || { echo "$0: install grass-core" >&2; exit 2; }
script=$(realpath "$0") dem=${1:+$(realpath -e "$1")}
. "$(dirname "$0")/bench-common.sh"
dem=${dem:-$data/dems/bigtujunga.tif}
HOME=$scratch taskset -c 0,1 grass --tmp-location "$dem" --exec bash "$script" --inside-grass "$dem"
