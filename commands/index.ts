// Written by `deno task generate`. It loads no command: a session does that at first use.

export const COMMAND_FILES: Readonly<Record<string, string>> = {
  "db.columns": "database/db.columns.ts",
  "db.connect": "database/db.connect.ts",
  "db.copy": "database/db.copy.ts",
  "db.describe": "database/db.describe.ts",
  "db.execute": "database/db.execute.ts",
  "db.in.ogr": "database/db.in.ogr.ts",
  "db.out.ogr": "database/db.out.ogr.ts",
  "db.select": "database/db.select.ts",
  "db.tables": "database/db.tables.ts",
  "db.univar": "database/db.univar.ts",
  "d.erase": "display/d.erase.ts",
  "d.grid": "display/d.grid.ts",
  "d.legend": "display/d.legend.ts",
  "d.mon": "display/d.mon.ts",
  "d.out.file": "display/d.out.file.ts",
  "d.rast": "display/d.rast.ts",
  "d.rgb": "display/d.rgb.ts",
  "d.shade": "display/d.shade.ts",
  "d.vect": "display/d.vect.ts",
  "g.batch": "general/g.batch.ts",
  "g.copy": "general/g.copy.ts",
  "g.findfile": "general/g.findfile.ts",
  "g.gisenv": "general/g.gisenv.ts",
  "g.history": "general/g.history.ts",
  "g.list": "general/g.list.ts",
  "g.mapset": "general/g.mapset.ts",
  "g.mapsets": "general/g.mapsets.ts",
  "g.message": "general/g.message.ts",
  "g.parser": "general/g.parser.ts",
  "g.proj": "general/g.proj.ts",
  "g.redo": "general/g.redo.ts",
  "g.region": "general/g.region.ts",
  "g.remove": "general/g.remove.ts",
  "g.rename": "general/g.rename.ts",
  "g.tempfile": "general/g.tempfile.ts",
  "g.undo": "general/g.undo.ts",
  "g.version": "general/g.version.ts",
  "i.colors.enhance": "imagery/i.colors.enhance.ts",
  "i.group": "imagery/i.group.ts",
  "i.pca": "imagery/i.pca.ts",
  "i.vi": "imagery/i.vi.ts",
  "m.linalg": "misc/m.linalg.ts",
  "m.proj": "misc/m.proj.ts",
  "r.buffer": "raster/r.buffer.ts",
  "r.category": "raster/r.category.ts",
  "r.circle": "raster/r.circle.ts",
  "r.clump": "raster/r.clump.ts",
  "r.colors.out": "raster/r.colors.out.ts",
  "r.colors": "raster/r.colors.ts",
  "r.composite": "raster/r.composite.ts",
  "r.contour": "raster/r.contour.ts",
  "r.cost": "raster/r.cost.ts",
  "r.covar": "raster/r.covar.ts",
  "r.cross": "raster/r.cross.ts",
  "r.describe": "raster/r.describe.ts",
  "r.drain": "raster/r.drain.ts",
  "r.external": "raster/r.external.ts",
  "r.fill.dir": "raster/r.fill.dir.ts",
  "r.fillnulls": "raster/r.fillnulls.ts",
  "r.grow.distance": "raster/r.grow.distance.ts",
  "r.grow": "raster/r.grow.ts",
  "r.import": "raster/r.import.ts",
  "r.in.ascii": "raster/r.in.ascii.ts",
  "r.in.bin": "raster/r.in.bin.ts",
  "r.in.gdal": "raster/r.in.gdal.ts",
  "r.in.onearth": "raster/r.in.onearth.ts",
  "r.in.wms": "raster/r.in.wms.ts",
  "r.in.xyz": "raster/r.in.xyz.ts",
  "r.info": "raster/r.info.ts",
  "r.lake": "raster/r.lake.ts",
  "r.mapcalc": "raster/r.mapcalc.ts",
  "r.mask.status": "raster/r.mask.status.ts",
  "r.mask": "raster/r.mask.ts",
  "r.mode": "raster/r.mode.ts",
  "r.neighbors": "raster/r.neighbors.ts",
  "r.null": "raster/r.null.ts",
  "r.out.ascii": "raster/r.out.ascii.ts",
  "r.out.bin": "raster/r.out.bin.ts",
  "r.out.gdal": "raster/r.out.gdal.ts",
  "r.out.png": "raster/r.out.png.ts",
  "r.out.vtk": "raster/r.out.vtk.ts",
  "r.out.xyz": "raster/r.out.xyz.ts",
  "r.pack": "raster/r.pack.ts",
  "r.patch": "raster/r.patch.ts",
  "r.path": "raster/r.path.ts",
  "r.profile": "raster/r.profile.ts",
  "r.proj": "raster/r.proj.ts",
  "r.quantile": "raster/r.quantile.ts",
  "r.random": "raster/r.random.ts",
  "r.reclass.area": "raster/r.reclass.area.ts",
  "r.reclass": "raster/r.reclass.ts",
  "r.recode": "raster/r.recode.ts",
  "r.region": "raster/r.region.ts",
  "r.regression.line": "raster/r.regression.line.ts",
  "r.regression.multi": "raster/r.regression.multi.ts",
  "r.relief": "raster/r.relief.ts",
  "r.report": "raster/r.report.ts",
  "r.resamp.interp": "raster/r.resamp.interp.ts",
  "r.resamp.stats": "raster/r.resamp.stats.ts",
  "r.resample": "raster/r.resample.ts",
  "r.rescale": "raster/r.rescale.ts",
  "r.series": "raster/r.series.ts",
  "r.shade": "raster/r.shade.ts",
  "r.slope.aspect": "raster/r.slope.aspect.ts",
  "r.stats": "raster/r.stats.ts",
  "r.stats.zonal": "raster/r.stats.zonal.ts",
  "r.stream.extract": "raster/r.stream.extract.ts",
  "r.support": "raster/r.support.ts",
  "r.thin": "raster/r.thin.ts",
  "r.timestamp": "raster/r.timestamp.ts",
  "r.to.rast3": "raster/r.to.rast3.ts",
  "r.to.rast3elev": "raster/r.to.rast3elev.ts",
  "r.to.vect": "raster/r.to.vect.ts",
  "r.univar": "raster/r.univar.ts",
  "r.unpack": "raster/r.unpack.ts",
  "r.viewshed": "raster/r.viewshed.ts",
  "r.walk": "raster/r.walk.ts",
  "r.water.outlet": "raster/r.water.outlet.ts",
  "r.watershed": "raster/r.watershed.ts",
  "r.what": "raster/r.what.ts",
  "r3.colors.out": "raster3d/r3.colors.out.ts",
  "r3.colors": "raster3d/r3.colors.ts",
  "r3.cross.rast": "raster3d/r3.cross.rast.ts",
  "r3.gradient": "raster3d/r3.gradient.ts",
  "r3.in.ascii": "raster3d/r3.in.ascii.ts",
  "r3.in.bin": "raster3d/r3.in.bin.ts",
  "r3.in.xyz": "raster3d/r3.in.xyz.ts",
  "r3.info": "raster3d/r3.info.ts",
  "r3.mapcalc": "raster3d/r3.mapcalc.ts",
  "r3.mask": "raster3d/r3.mask.ts",
  "r3.neighbors": "raster3d/r3.neighbors.ts",
  "r3.null": "raster3d/r3.null.ts",
  "r3.out.ascii": "raster3d/r3.out.ascii.ts",
  "r3.out.bin": "raster3d/r3.out.bin.ts",
  "r3.out.isosurface": "raster3d/r3.out.isosurface.ts",
  "r3.out.vtk": "raster3d/r3.out.vtk.ts",
  "r3.stats": "raster3d/r3.stats.ts",
  "r3.support": "raster3d/r3.support.ts",
  "r3.timestamp": "raster3d/r3.timestamp.ts",
  "r3.to.rast": "raster3d/r3.to.rast.ts",
  "r3.univar": "raster3d/r3.univar.ts",
  "v.buffer": "vector/v.buffer.ts",
  "v.build": "vector/v.build.ts",
  "v.category": "vector/v.category.ts",
  "v.centroids": "vector/v.centroids.ts",
  "v.clean": "vector/v.clean.ts",
  "v.clip": "vector/v.clip.ts",
  "v.colors": "vector/v.colors.ts",
  "v.db.addcolumn": "vector/v.db.addcolumn.ts",
  "v.db.addtable": "vector/v.db.addtable.ts",
  "v.db.connect": "vector/v.db.connect.ts",
  "v.db.dropcolumn": "vector/v.db.dropcolumn.ts",
  "v.db.droprow": "vector/v.db.droprow.ts",
  "v.db.droptable": "vector/v.db.droptable.ts",
  "v.db.join": "vector/v.db.join.ts",
  "v.db.renamecolumn": "vector/v.db.renamecolumn.ts",
  "v.db.select": "vector/v.db.select.ts",
  "v.db.univar": "vector/v.db.univar.ts",
  "v.db.update": "vector/v.db.update.ts",
  "v.dissolve": "vector/v.dissolve.ts",
  "v.distance": "vector/v.distance.ts",
  "v.drape": "vector/v.drape.ts",
  "v.external": "vector/v.external.ts",
  "v.extract": "vector/v.extract.ts",
  "v.generalize": "vector/v.generalize.ts",
  "v.import": "vector/v.import.ts",
  "v.in.ascii": "vector/v.in.ascii.ts",
  "v.in.db": "vector/v.in.db.ts",
  "v.in.ogr": "vector/v.in.ogr.ts",
  "v.in.region": "vector/v.in.region.ts",
  "v.info": "vector/v.info.ts",
  "v.kernel": "vector/v.kernel.ts",
  "v.mkgrid": "vector/v.mkgrid.ts",
  "v.out.ascii": "vector/v.out.ascii.ts",
  "v.out.ogr": "vector/v.out.ogr.ts",
  "v.out.vtk": "vector/v.out.vtk.ts",
  "v.overlay": "vector/v.overlay.ts",
  "v.pack": "vector/v.pack.ts",
  "v.patch": "vector/v.patch.ts",
  "v.proj": "vector/v.proj.ts",
  "v.random": "vector/v.random.ts",
  "v.rast.stats": "vector/v.rast.stats.ts",
  "v.report": "vector/v.report.ts",
  "v.select": "vector/v.select.ts",
  "v.surf.idw": "vector/v.surf.idw.ts",
  "v.surf.rst": "vector/v.surf.rst.ts",
  "v.to.db": "vector/v.to.db.ts",
  "v.to.points": "vector/v.to.points.ts",
  "v.to.rast": "vector/v.to.rast.ts",
  "v.to.rast3": "vector/v.to.rast3.ts",
  "v.type": "vector/v.type.ts",
  "v.univar": "vector/v.univar.ts",
  "v.unpack": "vector/v.unpack.ts",
  "v.vect.stats": "vector/v.vect.stats.ts",
  "v.what.rast": "vector/v.what.rast.ts",
  "v.what.rast3": "vector/v.what.rast3.ts",
  "v.what": "vector/v.what.ts",
  "v.what.vect": "vector/v.what.vect.ts",
};

export interface Commands {
  "db.columns": typeof import("./database/db.columns.ts").default;
  "db.connect": typeof import("./database/db.connect.ts").default;
  "db.copy": typeof import("./database/db.copy.ts").default;
  "db.describe": typeof import("./database/db.describe.ts").default;
  "db.execute": typeof import("./database/db.execute.ts").default;
  "db.in.ogr": typeof import("./database/db.in.ogr.ts").default;
  "db.out.ogr": typeof import("./database/db.out.ogr.ts").default;
  "db.select": typeof import("./database/db.select.ts").default;
  "db.tables": typeof import("./database/db.tables.ts").default;
  "db.univar": typeof import("./database/db.univar.ts").default;
  "d.erase": typeof import("./display/d.erase.ts").default;
  "d.grid": typeof import("./display/d.grid.ts").default;
  "d.legend": typeof import("./display/d.legend.ts").default;
  "d.mon": typeof import("./display/d.mon.ts").default;
  "d.out.file": typeof import("./display/d.out.file.ts").default;
  "d.rast": typeof import("./display/d.rast.ts").default;
  "d.rgb": typeof import("./display/d.rgb.ts").default;
  "d.shade": typeof import("./display/d.shade.ts").default;
  "d.vect": typeof import("./display/d.vect.ts").default;
  "g.batch": typeof import("./general/g.batch.ts").default;
  "g.copy": typeof import("./general/g.copy.ts").default;
  "g.findfile": typeof import("./general/g.findfile.ts").default;
  "g.gisenv": typeof import("./general/g.gisenv.ts").default;
  "g.history": typeof import("./general/g.history.ts").default;
  "g.list": typeof import("./general/g.list.ts").default;
  "g.mapset": typeof import("./general/g.mapset.ts").default;
  "g.mapsets": typeof import("./general/g.mapsets.ts").default;
  "g.message": typeof import("./general/g.message.ts").default;
  "g.parser": typeof import("./general/g.parser.ts").default;
  "g.proj": typeof import("./general/g.proj.ts").default;
  "g.redo": typeof import("./general/g.redo.ts").default;
  "g.region": typeof import("./general/g.region.ts").default;
  "g.remove": typeof import("./general/g.remove.ts").default;
  "g.rename": typeof import("./general/g.rename.ts").default;
  "g.tempfile": typeof import("./general/g.tempfile.ts").default;
  "g.undo": typeof import("./general/g.undo.ts").default;
  "g.version": typeof import("./general/g.version.ts").default;
  "i.colors.enhance": typeof import("./imagery/i.colors.enhance.ts").default;
  "i.group": typeof import("./imagery/i.group.ts").default;
  "i.pca": typeof import("./imagery/i.pca.ts").default;
  "i.vi": typeof import("./imagery/i.vi.ts").default;
  "m.linalg": typeof import("./misc/m.linalg.ts").default;
  "m.proj": typeof import("./misc/m.proj.ts").default;
  "r.buffer": typeof import("./raster/r.buffer.ts").default;
  "r.category": typeof import("./raster/r.category.ts").default;
  "r.circle": typeof import("./raster/r.circle.ts").default;
  "r.clump": typeof import("./raster/r.clump.ts").default;
  "r.colors.out": typeof import("./raster/r.colors.out.ts").default;
  "r.colors": typeof import("./raster/r.colors.ts").default;
  "r.composite": typeof import("./raster/r.composite.ts").default;
  "r.contour": typeof import("./raster/r.contour.ts").default;
  "r.cost": typeof import("./raster/r.cost.ts").default;
  "r.covar": typeof import("./raster/r.covar.ts").default;
  "r.cross": typeof import("./raster/r.cross.ts").default;
  "r.describe": typeof import("./raster/r.describe.ts").default;
  "r.drain": typeof import("./raster/r.drain.ts").default;
  "r.external": typeof import("./raster/r.external.ts").default;
  "r.fill.dir": typeof import("./raster/r.fill.dir.ts").default;
  "r.fillnulls": typeof import("./raster/r.fillnulls.ts").default;
  "r.grow.distance": typeof import("./raster/r.grow.distance.ts").default;
  "r.grow": typeof import("./raster/r.grow.ts").default;
  "r.import": typeof import("./raster/r.import.ts").default;
  "r.in.ascii": typeof import("./raster/r.in.ascii.ts").default;
  "r.in.bin": typeof import("./raster/r.in.bin.ts").default;
  "r.in.gdal": typeof import("./raster/r.in.gdal.ts").default;
  "r.in.onearth": typeof import("./raster/r.in.onearth.ts").default;
  "r.in.wms": typeof import("./raster/r.in.wms.ts").default;
  "r.in.xyz": typeof import("./raster/r.in.xyz.ts").default;
  "r.info": typeof import("./raster/r.info.ts").default;
  "r.lake": typeof import("./raster/r.lake.ts").default;
  "r.mapcalc": typeof import("./raster/r.mapcalc.ts").default;
  "r.mask.status": typeof import("./raster/r.mask.status.ts").default;
  "r.mask": typeof import("./raster/r.mask.ts").default;
  "r.mode": typeof import("./raster/r.mode.ts").default;
  "r.neighbors": typeof import("./raster/r.neighbors.ts").default;
  "r.null": typeof import("./raster/r.null.ts").default;
  "r.out.ascii": typeof import("./raster/r.out.ascii.ts").default;
  "r.out.bin": typeof import("./raster/r.out.bin.ts").default;
  "r.out.gdal": typeof import("./raster/r.out.gdal.ts").default;
  "r.out.png": typeof import("./raster/r.out.png.ts").default;
  "r.out.vtk": typeof import("./raster/r.out.vtk.ts").default;
  "r.out.xyz": typeof import("./raster/r.out.xyz.ts").default;
  "r.pack": typeof import("./raster/r.pack.ts").default;
  "r.patch": typeof import("./raster/r.patch.ts").default;
  "r.path": typeof import("./raster/r.path.ts").default;
  "r.profile": typeof import("./raster/r.profile.ts").default;
  "r.proj": typeof import("./raster/r.proj.ts").default;
  "r.quantile": typeof import("./raster/r.quantile.ts").default;
  "r.random": typeof import("./raster/r.random.ts").default;
  "r.reclass.area": typeof import("./raster/r.reclass.area.ts").default;
  "r.reclass": typeof import("./raster/r.reclass.ts").default;
  "r.recode": typeof import("./raster/r.recode.ts").default;
  "r.region": typeof import("./raster/r.region.ts").default;
  "r.regression.line": typeof import("./raster/r.regression.line.ts").default;
  "r.regression.multi": typeof import("./raster/r.regression.multi.ts").default;
  "r.relief": typeof import("./raster/r.relief.ts").default;
  "r.report": typeof import("./raster/r.report.ts").default;
  "r.resamp.interp": typeof import("./raster/r.resamp.interp.ts").default;
  "r.resamp.stats": typeof import("./raster/r.resamp.stats.ts").default;
  "r.resample": typeof import("./raster/r.resample.ts").default;
  "r.rescale": typeof import("./raster/r.rescale.ts").default;
  "r.series": typeof import("./raster/r.series.ts").default;
  "r.shade": typeof import("./raster/r.shade.ts").default;
  "r.slope.aspect": typeof import("./raster/r.slope.aspect.ts").default;
  "r.stats": typeof import("./raster/r.stats.ts").default;
  "r.stats.zonal": typeof import("./raster/r.stats.zonal.ts").default;
  "r.stream.extract": typeof import("./raster/r.stream.extract.ts").default;
  "r.support": typeof import("./raster/r.support.ts").default;
  "r.thin": typeof import("./raster/r.thin.ts").default;
  "r.timestamp": typeof import("./raster/r.timestamp.ts").default;
  "r.to.rast3": typeof import("./raster/r.to.rast3.ts").default;
  "r.to.rast3elev": typeof import("./raster/r.to.rast3elev.ts").default;
  "r.to.vect": typeof import("./raster/r.to.vect.ts").default;
  "r.univar": typeof import("./raster/r.univar.ts").default;
  "r.unpack": typeof import("./raster/r.unpack.ts").default;
  "r.viewshed": typeof import("./raster/r.viewshed.ts").default;
  "r.walk": typeof import("./raster/r.walk.ts").default;
  "r.water.outlet": typeof import("./raster/r.water.outlet.ts").default;
  "r.watershed": typeof import("./raster/r.watershed.ts").default;
  "r.what": typeof import("./raster/r.what.ts").default;
  "r3.colors.out": typeof import("./raster3d/r3.colors.out.ts").default;
  "r3.colors": typeof import("./raster3d/r3.colors.ts").default;
  "r3.cross.rast": typeof import("./raster3d/r3.cross.rast.ts").default;
  "r3.gradient": typeof import("./raster3d/r3.gradient.ts").default;
  "r3.in.ascii": typeof import("./raster3d/r3.in.ascii.ts").default;
  "r3.in.bin": typeof import("./raster3d/r3.in.bin.ts").default;
  "r3.in.xyz": typeof import("./raster3d/r3.in.xyz.ts").default;
  "r3.info": typeof import("./raster3d/r3.info.ts").default;
  "r3.mapcalc": typeof import("./raster3d/r3.mapcalc.ts").default;
  "r3.mask": typeof import("./raster3d/r3.mask.ts").default;
  "r3.neighbors": typeof import("./raster3d/r3.neighbors.ts").default;
  "r3.null": typeof import("./raster3d/r3.null.ts").default;
  "r3.out.ascii": typeof import("./raster3d/r3.out.ascii.ts").default;
  "r3.out.bin": typeof import("./raster3d/r3.out.bin.ts").default;
  "r3.out.isosurface": typeof import("./raster3d/r3.out.isosurface.ts").default;
  "r3.out.vtk": typeof import("./raster3d/r3.out.vtk.ts").default;
  "r3.stats": typeof import("./raster3d/r3.stats.ts").default;
  "r3.support": typeof import("./raster3d/r3.support.ts").default;
  "r3.timestamp": typeof import("./raster3d/r3.timestamp.ts").default;
  "r3.to.rast": typeof import("./raster3d/r3.to.rast.ts").default;
  "r3.univar": typeof import("./raster3d/r3.univar.ts").default;
  "v.buffer": typeof import("./vector/v.buffer.ts").default;
  "v.build": typeof import("./vector/v.build.ts").default;
  "v.category": typeof import("./vector/v.category.ts").default;
  "v.centroids": typeof import("./vector/v.centroids.ts").default;
  "v.clean": typeof import("./vector/v.clean.ts").default;
  "v.clip": typeof import("./vector/v.clip.ts").default;
  "v.colors": typeof import("./vector/v.colors.ts").default;
  "v.db.addcolumn": typeof import("./vector/v.db.addcolumn.ts").default;
  "v.db.addtable": typeof import("./vector/v.db.addtable.ts").default;
  "v.db.connect": typeof import("./vector/v.db.connect.ts").default;
  "v.db.dropcolumn": typeof import("./vector/v.db.dropcolumn.ts").default;
  "v.db.droprow": typeof import("./vector/v.db.droprow.ts").default;
  "v.db.droptable": typeof import("./vector/v.db.droptable.ts").default;
  "v.db.join": typeof import("./vector/v.db.join.ts").default;
  "v.db.renamecolumn": typeof import("./vector/v.db.renamecolumn.ts").default;
  "v.db.select": typeof import("./vector/v.db.select.ts").default;
  "v.db.univar": typeof import("./vector/v.db.univar.ts").default;
  "v.db.update": typeof import("./vector/v.db.update.ts").default;
  "v.dissolve": typeof import("./vector/v.dissolve.ts").default;
  "v.distance": typeof import("./vector/v.distance.ts").default;
  "v.drape": typeof import("./vector/v.drape.ts").default;
  "v.external": typeof import("./vector/v.external.ts").default;
  "v.extract": typeof import("./vector/v.extract.ts").default;
  "v.generalize": typeof import("./vector/v.generalize.ts").default;
  "v.import": typeof import("./vector/v.import.ts").default;
  "v.in.ascii": typeof import("./vector/v.in.ascii.ts").default;
  "v.in.db": typeof import("./vector/v.in.db.ts").default;
  "v.in.ogr": typeof import("./vector/v.in.ogr.ts").default;
  "v.in.region": typeof import("./vector/v.in.region.ts").default;
  "v.info": typeof import("./vector/v.info.ts").default;
  "v.kernel": typeof import("./vector/v.kernel.ts").default;
  "v.mkgrid": typeof import("./vector/v.mkgrid.ts").default;
  "v.out.ascii": typeof import("./vector/v.out.ascii.ts").default;
  "v.out.ogr": typeof import("./vector/v.out.ogr.ts").default;
  "v.out.vtk": typeof import("./vector/v.out.vtk.ts").default;
  "v.overlay": typeof import("./vector/v.overlay.ts").default;
  "v.pack": typeof import("./vector/v.pack.ts").default;
  "v.patch": typeof import("./vector/v.patch.ts").default;
  "v.proj": typeof import("./vector/v.proj.ts").default;
  "v.random": typeof import("./vector/v.random.ts").default;
  "v.rast.stats": typeof import("./vector/v.rast.stats.ts").default;
  "v.report": typeof import("./vector/v.report.ts").default;
  "v.select": typeof import("./vector/v.select.ts").default;
  "v.surf.idw": typeof import("./vector/v.surf.idw.ts").default;
  "v.surf.rst": typeof import("./vector/v.surf.rst.ts").default;
  "v.to.db": typeof import("./vector/v.to.db.ts").default;
  "v.to.points": typeof import("./vector/v.to.points.ts").default;
  "v.to.rast": typeof import("./vector/v.to.rast.ts").default;
  "v.to.rast3": typeof import("./vector/v.to.rast3.ts").default;
  "v.type": typeof import("./vector/v.type.ts").default;
  "v.univar": typeof import("./vector/v.univar.ts").default;
  "v.unpack": typeof import("./vector/v.unpack.ts").default;
  "v.vect.stats": typeof import("./vector/v.vect.stats.ts").default;
  "v.what.rast": typeof import("./vector/v.what.rast.ts").default;
  "v.what.rast3": typeof import("./vector/v.what.rast3.ts").default;
  "v.what": typeof import("./vector/v.what.ts").default;
  "v.what.vect": typeof import("./vector/v.what.vect.ts").default;
}
