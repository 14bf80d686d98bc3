# EPSG:32633. 8 rows, 10 columns and 4 depths of 100 m. No map is symmetric, so a flip shows.
g.region -s n=5000800 s=5000000 w=500000 e=501000 res=100 res3=100 b=0 t=400 tbres=100
g.region -d
r.mapcalc "height = if(row() == 6 && col() == 3, null(), 40 + row() * 17 + col() * col() + row() * col() * 7 % 23)"
r.mapcalc "soils = if(col() == 10 && row() < 3, null(), (col() + row() / 3) / 3 + (row() > 6))"
r.mapcalc "rain = if(col() == row() + 2, null(), float(row() * 5 + col() * col() % 7) / 4 - 2)"
r.mapcalc "heat = if(col() == 1 && row() > 6, null(), (row() * 13 + col() * 29) % 31 / 8.0 - 1.5)"
r.category soils separator=: rules=- <<END
0:water
1:sand
2:clay, heavy
4:tourbière
END
r.support soils title="Soil classes" units=class
r.colors soils rules=- <<END
0 blue
2 200:150:20
5 green
nv 9:9:9
END
r.colors height color=elevation
r.colors rain color=byr
r.colors heat color=grey
r.reclass soils output=fertile rules=- <<END
1 2 = 10 poor
3 thru 4 = 20 rich
END
i.group group=climate input=rain,heat,height

# Rows of 1 to 4 bytes to a cell, of either sign, and long enough for a compressor to gain.
g.region n=5000400 s=5000000 nsres=100 ewres=25
WHOLE="if(col() % 11 == row(), null(), (col() / 9 + 1) * if(row() == 4, -70000, 200 ^ (row() - 1)))"
for compressor in RLE ZLIB LZ4 BZIP2 ZSTD; do
  GRASS_COMPRESSOR=$compressor r.mapcalc "cell_${compressor,,} = $WHOLE"
done
GRASS_COMPRESSOR=ZLIB r.mapcalc "fcell_zlib = float(cell_rle) / 8"
GRASS_COMPRESSOR=LZ4 r.mapcalc "dcell_lz4 = cell_rle / 16.0"
GRASS_COMPRESSOR=BZIP2 r.mapcalc "dcell_bzip2 = cell_rle / 3.0"
GRASS_COMPRESS_NULLS=0 r.mapcalc "cell_plain = $WHOLE; fcell_plain = float(cell_rle) / 8"
GRASS_COMPRESS_NULLS=0 r.compress -u cell_plain,fcell_plain
g.region n=5000730 s=5000130 w=500220 e=501120 res=150
r.mapcalc "offset = row() * 10 + col() - 13"
g.region -d

r3.mapcalc "whole = if(col() == row() + depth(), null(), col() + 10 * row() + 100.5 * depth())"
r3.retile whole output=plume tiledimension=3x5x3
g.remove -f raster_3d name=whole
r3.mapcalc "strata = float(if(row() == 8 && col() > 7, null(), (col() + 2 * depth() + row() / 4) / 4))"
r3.out.ascii strata | r3.in.ascii input=- output=plain compression=none type=float tiledimension=4x4x2

v.in.ascii input=- output=wells cat=1 x=2 y=3 z=4 -z \
  columns="cat integer, x double precision, y double precision, z double precision, name varchar(12), yield double precision, rgb varchar(11)" <<END
1|500050|5000750|120|Ash|2.5|255:0:0
2|500333.25|5000420.5|80|Birch|7|0:255:0
3|500700|5000300|210.5|Côte|0.25|0:0:255
5|500910|5000120|15|O'Dell||10:20:30
8|500480|5000660|305|Elm|12|200:200:0
9|501300|5000500|60|Far|3|0:0:0
END
v.in.ascii -n input=- output=roads format=standard <<END
L 4 1
 499950 5000130
 500270 5000240
 500540 5000610
 501040 5000720
 1 1
L 2 1
 500130 5000770
 500160 5000030
 1 2
L 3 1
 500620 5000040
 500840 5000360
 500960 5000330
 1 3
END
v.in.ascii -n input=- output=farms format=standard <<END
B 4
 500520 5000060
 500070 5000090
 500040 5000710
 500460 5000740
B 2
 500460 5000740
 500520 5000060
B 3
 500460 5000740
 500930 5000690
 500880 5000380
B 3
 500880 5000380
 500970 5000110
 500520 5000060
B 5
 500180 5000280
 500170 5000520
 500370 5000530
 500380 5000290
 500180 5000280
B 4
 500610 5000170
 500690 5000480
 500820 5000190
 500610 5000170
C 1 2
 500100 5000600
 1 1
 2 20
C 1 1
 500700 5000600
 1 2
C 1 2
 500270 5000400
 1 4
 2 10
END
v.db.addtable farms columns="owner varchar(12), crop integer, rent double precision"
v.db.addtable farms layer=2 columns="tax double precision"
db.execute input=- <<END
UPDATE farms SET owner = 'Ada', crop = 7, rent = 12.5 WHERE cat = 1;
UPDATE farms SET owner = 'Bo', crop = 3, rent = 0.75 WHERE cat = 2;
UPDATE farms SET owner = 'Ada', crop = 7, rent = 40 WHERE cat = 4;
UPDATE farms_2 SET tax = cat / 8.0;
END
db.connect driver=dbf database='$GISDBASE/$LOCATION_NAME/$MAPSET/dbf/'
v.db.addtable roads columns="name varchar(10), lanes integer, speed double precision"
db.execute input=- <<END
UPDATE roads SET name = 'High', lanes = 4, speed = 80.5 WHERE cat = 1;
UPDATE roads SET name = 'Mill', lanes = 1, speed = 30 WHERE cat = 2;
UPDATE roads SET name = 'Back', lanes = 2 WHERE cat = 3;
END
db.connect -d

r.out.gdal -cm height output="$DATA/height.tif" type=Int16 nodata=-1 createopt=COMPRESS=LZW
r.out.gdal -cmf climate output="$DATA/climate.tif" type=Float32 nodata=-99 createopt=COMPRESS=DEFLATE
v.out.ogr farms output="$DATA/farms.shp" format=ESRI_Shapefile lco=DBF_DATE_LAST_UPDATE=2000-01-01
v.out.ogr roads output="$DATA/roads.geojson" format=GeoJSON
