#!/usr/bin/env bash
# Times the build of Iran at 30 arc-seconds against GDAL copying its rasters,
# then the whole build, sites and the demo. Run it on an idle machine.
# Needs gdal-bin, GNU time and the real data.
. "$(dirname "$0")/bench-common.sh"

iran=(--stations "$data/iran/stations.csv" --records "$data/iran/records.csv" --dem "$data/iran/dem.tif")
copy='for f in rasters/rasters/*.tif; do
	gdal_translate -q -of COG -co COMPRESS=DEFLATE -co PREDICTOR=YES -co NUM_THREADS=2 "$f" copy.tif; done'

measure 5 'build --rasters-only' solatlas build "${iran[@]}" --rasters-only --out rasters
measure 5 'gdal_translate, 17 rasters' sh -c "$copy"
measure 5 'build' solatlas build "${iran[@]}" --out whole
measure 5 'sites' solatlas sites whole
measure 5 'demo' solatlas demo
