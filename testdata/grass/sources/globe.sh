# EPSG:4326. The whole globe in cells of 30 degrees.
g.region -s n=90 s=-90 w=-180 e=180 res=30 res3=30 b=0 t=2000 tbres=1000
g.region -d
r.mapcalc "relief = if(row() == 2 && col() == 12, null(), (row() * 37 + col() * col() * 11) % 50 * 100)"
g.region n=45:12N s=45:06N w=14:57E e=15:03E res=0:01
r.mapcalc "local = row() * 10.5 + col() * col()"
g.region -d
v.in.ascii input=- output=ports columns="x double precision, y double precision, name varchar(9)" <<END
15.005|45.157|Near
-170.5|-14.25|East
178.5|-18|West
END
v.in.ascii -n input=- output=seas format=standard <<END
B 5
 140 -40
 150 35
 220 50
 230 -20
 140 -40
C 1 1
 170 0
 1 3
END
g.region raster=local
r.out.gdal -cm local output="$DATA/local.tif"
g.region -d
v.out.ogr ports output="$DATA/ports.geojson" format=GeoJSON
