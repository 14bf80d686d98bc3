// What to say of a tool that neither Sward nor an installed GRASS has.
import type { GrassInstallation } from "./installation.ts";

/** The tools of GRASS 8, without add-ons. */
export const GRASS_TOOLS: readonly string[] = `
  d.background d.barscale d.colorlist d.colortable d.correlate d.erase d.font d.fontlist d.frame
  d.geodesic d.graph d.grid d.his d.histogram d.info d.labels d.legend d.legend.vect d.linegraph
  d.mon d.northarrow d.out.file d.path d.polar d.profile d.rast d.rast.arrow d.rast.edit
  d.rast.leg d.rast.num d.redraw d.rgb d.rhumbline d.shade d.text d.title d.to.rast d.vect
  d.vect.chart d.vect.thematic d.what.rast d.what.vect d.where db.columns db.connect db.copy
  db.createdb db.databases db.describe db.drivers db.dropcolumn db.dropdb db.droptable db.execute
  db.in.ogr db.login db.out.ogr db.select db.tables db.test db.univar g.access g.cairocomp g.copy
  g.dirseps g.download.location g.download.project g.extension g.extension.all g.filename
  g.findetc g.findfile g.gisenv g.gui g.gui.animation g.gui.datacatalog g.gui.dbmgr g.gui.gcp
  g.gui.gmodeler g.gui.iclass g.gui.image2target g.gui.mapswipe g.gui.photo2image g.gui.psmap
  g.gui.rdigit g.gui.rlisetup g.gui.timeline g.gui.tplot g.gui.vdigit g.list g.manual g.mapset
  g.mapsets g.message g.mkfontcap g.parser g.pnmcomp g.ppmtopng g.proj g.region g.remove g.rename
  g.search.modules g.tempfile g.version i.albedo i.aster.toar i.atcorr i.band.library i.biomass
  i.cca i.cluster i.colors.enhance i.eb.eta i.eb.evapfr i.eb.hsebal01 i.eb.netrad
  i.eb.soilheatflux i.emissivity i.evapo.mh i.evapo.pm i.evapo.pt i.evapo.time i.fft i.gensig
  i.gensigset i.group i.his.rgb i.ifft i.image.mosaic i.in.spotvgt i.landsat.acca i.landsat.toar
  i.maxlik i.modis.qc i.oif i.ortho.camera i.ortho.elev i.ortho.init i.ortho.photo i.ortho.rectify
  i.ortho.target i.ortho.transform i.pansharpen i.pca i.rectify i.rgb.his i.segment i.smap
  i.spectral i.svm.predict i.svm.train i.target i.tasscap i.topo.corr i.vi i.zc m.cogo m.measure
  m.nviz.image m.nviz.script m.proj m.transform ps.map r.basins.fill r.blend r.buffer
  r.buffer.lowmem r.buildvrt r.carve r.category r.circle r.clump r.coin r.colors r.colors.out
  r.colors.stddev r.composite r.compress r.contour r.cost r.covar r.cross r.describe r.distance
  r.drain r.external r.external.out r.fill.dir r.fill.stats r.fillnulls r.flow r.geomorphon r.grow
  r.grow.distance r.gwflow r.his r.horizon r.import r.in.ascii r.in.aster r.in.bin r.in.gdal
  r.in.gridatb r.in.lidar r.in.mat r.in.pdal r.in.png r.in.poly r.in.srtm r.in.wms r.in.xyz r.info
  r.kappa r.lake r.latlong r.li.cwed r.li.dominance r.li.edgedensity r.li.mpa r.li.mps r.li.padcv
  r.li.padrange r.li.padsd r.li.patchdensity r.li.patchnum r.li.pielou r.li.renyi r.li.richness
  r.li.shannon r.li.shape r.li.simpson r.mapcalc r.mapcalc.simple r.mask r.mask.status r.mfilter
  r.mode r.neighbors r.null r.object.geometry r.out.ascii r.out.bin r.out.gdal r.out.gridatb
  r.out.mat r.out.mpeg r.out.png r.out.pov r.out.ppm r.out.ppm3 r.out.vrml r.out.vtk r.out.xyz
  r.pack r.param.scale r.patch r.path r.plane r.profile r.proj r.quant r.quantile r.random
  r.random.cells r.random.surface r.reclass r.reclass.area r.recode r.region r.regression.line
  r.regression.multi r.relief r.report r.resamp.bspline r.resamp.filter r.resamp.interp
  r.resamp.rst r.resamp.stats r.resample r.rescale r.rescale.eq r.rgb r.ros r.semantic.label
  r.series r.series.accumulate r.series.interp r.shade r.sim.sediment r.sim.water r.slope.aspect
  r.smooth.edgepreserve r.solute.transport r.spread r.spreadpath r.statistics r.stats
  r.stats.quantile r.stats.zonal r.stream.extract r.sun r.sunhours r.sunmask r.support
  r.support.stats r.surf.area r.surf.contour r.surf.fractal r.surf.gauss r.surf.idw r.surf.random
  r.terraflow r.texture r.thin r.tile r.tileset r.timestamp r.to.rast3 r.to.rast3elev r.to.vect
  r.topidx r.topmodel r.transect r.univar r.unpack r.uslek r.usler r.viewshed r.volume r.walk
  r.water.outlet r.watershed r.what r.what.color r3.colors r3.colors.out r3.cross.rast r3.flow
  r3.gradient r3.gwflow r3.in.ascii r3.in.bin r3.in.lidar r3.in.v5d r3.in.xyz r3.info r3.mapcalc
  r3.mask r3.mkdspf r3.neighbors r3.null r3.out.ascii r3.out.bin r3.out.netcdf r3.out.v5d
  r3.out.vtk r3.retile r3.stats r3.support r3.timestamp r3.to.rast r3.univar t.connect t.copy
  t.create t.info t.list t.merge t.rast.accdetect t.rast.accumulate t.rast.aggregate
  t.rast.aggregate.ds t.rast.algebra t.rast.colors t.rast.contour t.rast.export t.rast.extract
  t.rast.gapfill t.rast.import t.rast.list t.rast.mapcalc t.rast.neighbors t.rast.out.vtk
  t.rast.series t.rast.to.rast3 t.rast.to.vect t.rast.univar t.rast.what t.rast3d.algebra
  t.rast3d.extract t.rast3d.list t.rast3d.mapcalc t.rast3d.univar t.register t.remove t.rename
  t.sample t.select t.shift t.snap t.support t.topology t.unregister t.upgrade t.vect.algebra
  t.vect.db.select t.vect.export t.vect.extract t.vect.import t.vect.list t.vect.observe.strds
  t.vect.univar t.vect.what.strds v.buffer v.build v.build.all v.build.polylines v.category
  v.centroids v.class v.clean v.clip v.cluster v.colors v.colors.out v.db.addcolumn v.db.addtable
  v.db.connect v.db.dropcolumn v.db.droprow v.db.droptable v.db.join v.db.reconnect.all
  v.db.renamecolumn v.db.select v.db.univar v.db.update v.decimate v.delaunay v.dissolve
  v.distance v.drape v.edit v.external v.external.out v.extract v.extrude v.fill.holes
  v.generalize v.hull v.import v.in.ascii v.in.db v.in.dxf v.in.e00 v.in.geonames v.in.lidar
  v.in.lines v.in.mapgen v.in.ogr v.in.pdal v.in.region v.in.wfs v.info v.kcv v.kernel v.label
  v.label.sa v.lidar.correction v.lidar.edgedetection v.lidar.growing v.lrs.create v.lrs.label
  v.lrs.segment v.lrs.where v.mkgrid v.neighbors v.net v.net.alloc v.net.allpairs v.net.bridge
  v.net.centrality v.net.components v.net.connectivity v.net.distance v.net.flow v.net.iso
  v.net.path v.net.salesman v.net.spanningtree v.net.steiner v.net.timetable v.net.visibility
  v.normal v.out.ascii v.out.dxf v.out.lidar v.out.ogr v.out.postgis v.out.pov v.out.svg v.out.vtk
  v.outlier v.overlay v.pack v.parallel v.patch v.perturb v.profile v.proj v.qcount v.random
  v.rast.stats v.reclass v.rectify v.report v.sample v.segment v.select v.split v.support
  v.surf.bspline v.surf.idw v.surf.rst v.timestamp v.to.3d v.to.db v.to.lines v.to.points
  v.to.rast v.to.rast3 v.transform v.type v.univar v.unpack v.vect.stats v.vol.rst v.voronoi
  v.what v.what.rast v.what.rast3 v.what.strds v.what.vect
`.trim().split(/\s+/);

/** The nearest way with built-in commands. */
const WAYS: Readonly<Record<string, string>> = {
  "r.mfilter": "r.neighbors takes a file of weights",
  "r.plane": "r.mapcalc can work out a plane from x() and y()",
};

/** Undefined if GRASS has no tool of this name. `choice` is the value of SWARD_GRASS. */
export function explainMissingTool(
  name: string,
  grass: GrassInstallation | undefined,
  choice: string | undefined,
): string | undefined {
  if (!GRASS_TOOLS.includes(name)) return undefined;
  const way = Object.hasOwn(WAYS, name) ? ` Built in: ${WAYS[name]}.` : "";
  const advice = grass
    ? `The GRASS in ${grass.base} lacks it too.`
    : choice === "never"
    ? "Unset SWARD_GRASS=never to have an installed GRASS run it."
    : "Install GRASS (https://grass.osgeo.org/download/, or apt install grass-core), and Sward " +
      "will hand it over.";
  return `${name} is a GRASS tool that is not built in.${way}\n${advice}`;
}
