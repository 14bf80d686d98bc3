g.region n=2 s=0 w=0 e=2 res=1
r.mapcalc 'west = if(row() + col() == 4, null(), 1)'
g.region w=2 e=3
r.mapcalc 'east = 2'
r.buildvrt input=west,east output=mosaic
r.pack mosaic output="$DATA/mosaic.pack"
echo '1|1|Bern' | v.in.ascii input=- output=town columns='x double, y double, name text'
v.pack town output="$DATA/town.pack"
