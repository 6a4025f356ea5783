#!/bin/sh
# Remakes data/dem.tif and data/boundary.geojson from their sources.
# Needs npm and the Debian packages gdal-bin and ferret-datasets.
# The two CSV files are source data: see data/CREDITS.
set -eu
data=$(cd "$(dirname "$0")/data" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Over Iran, ETOPO5's relief lies west and north of the true one, so the crop is
# placed 1.5 cells east and 0.5 south of the file's own coordinates. That brings
# the mean error at the 77 stations from 144 m down to 94 m.
gdal_translate -q -srcwin 515 588 258 204 -a_ullr 43 41 64.5 24 -a_srs EPSG:4326 \
	-ot Int16 -a_nodata none -of ENVI "$(dpkg -L ferret-datasets | grep '/etopo5\.cdf$')" crop.bin
GDAL_PAM_ENABLED=NO gdal_translate -q -a_ullr 43 41 64.5 24 -a_srs EPSG:4326 \
	-co COMPRESS=DEFLATE -co PREDICTOR=2 crop.bin dem.tif

tar -xzf "$(npm pack --silent world-atlas@2.0.2)"
ogr2ogr -f GeoJSON -lco RFC7946=YES -lco COORDINATE_PRECISION=4 -a_srs EPSG:4326 \
	-nln boundary -sql "SELECT name, 'ایران' AS name_fa FROM countries WHERE name = 'Iran'" \
	boundary.geojson package/countries-10m.json

cp dem.tif boundary.geojson "$data"
