"""Files and GeoDataFrames in and out, on GeoPandas, pyogrio, pyproj and rasterio."""
