import { QuadtreeBuilder } from "../../src/analysis/terrain/surfaces/quadtree.ts";
import { readSamples } from "../../src/analysis/terrain/surfaces/samples.ts";
import { planSpline } from "../../src/analysis/terrain/surfaces/segmented_spline.ts";
import { SURFACE_MAPS } from "../../src/analysis/terrain/surfaces/spline_measures.ts";
import { writeSplineMaps } from "../../src/analysis/terrain/surfaces/spline_report.ts";
import { SwardError } from "../../src/base/errors.ts";
import { counted } from "../../src/base/numbers.ts";
import { contains, ewResolution, gridOf, isLatLong, nsResolution } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { collective, excludes, oneRequired, requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { checkSigns, splineOptions } from "../_shared/spline_options.ts";
import {
  checkDistinct,
  newMemory,
  optionalInput,
  optionalOutput,
} from "../_shared/terrain_options.ts";

const VECTORS = ["deviations", "cvdev", "treeseg", "overwin"] as const;
const vector = { ...standard.vectorOutput, required: false } as const;
const formerly = (name: string) => ({ aliases: [name], areAliasesOld: true });
const DEFAULT_SMOOTHING = 0.1;

export default defineCommand({
  name: "v.surf.rst",
  summary: "Makes a surface from points or contours, by a regularized spline with tension.",
  keywords: ["vector", "surface", "interpolation", "splines", "RST"],
  notes: [
    "The values come from zcolumn=, or else from the heights of a 3D map, or else from the " +
    "categories. Points, lines and boundaries in the region count, also under a mask, but not " +
    "those whose value is NULL. Of points within dmin= of each other, the first is kept.",
    "The region is cut into segments of at most segmax= points. Each has a spline through " +
    "npmin= to twice as many points around it: raise npmin= if the seams show. High tension " +
    "gives a membrane with a peak at each point, and low tension a stiff plate that overshoots.",
    "Aspect is in degrees counter-clockwise from east, and 0 on flat ground. Convex ground has " +
    "positive curvature. With -d, the five maps hold dx, dy, dxx, dyy and dxy, which are of the " +
    "fall, as in r.slope.aspect. A deviation is the surface less the point's value.",
    "In lat/long, distances are in degrees, but slopes and curvatures are per metre.",
  ],
  options: {
    input: { ...standard.vectorInput, summary: "Vector map of points or contours" },
    layer: standard.layer,
    zcolumn: { summary: "Column of the values", columnOf: "input" },
    where: standard.where,
    elevation: { ...optionalOutput, summary: "Map to write of the surface" },
    slope: { ...optionalOutput, summary: "Map to write of the slope, in degrees" },
    aspect: { ...optionalOutput, summary: "Map to write of the way that the surface faces" },
    pcurvature: { ...optionalOutput, summary: "Map to write of the curvature down the slope" },
    tcurvature: { ...optionalOutput, summary: "Map to write of the curvature along the contour" },
    mcurvature: { ...optionalOutput, summary: "Map to write of the mean curvature" },
    deviations: { ...vector, summary: "Points to write, with their deviations" },
    cvdev: { ...vector, summary: "Points to write, with their errors in cross-validation" },
    treeseg: {
      ...vector,
      summary: "Outlines to write of the segments",
      advanced: true,
      ...formerly("treefile"),
    },
    overwin: {
      ...vector,
      summary: "Outlines to write of the segments' windows",
      advanced: true,
      ...formerly("overfile"),
    },
    nprocs: { ...standard.nprocs, isNew: false },
    mask: {
      ...optionalInput,
      summary: "Map that is 0 or null where no surface is wanted",
      ...formerly("maskmap"),
    },
    tension: splineOptions.tension,
    smooth: { ...splineOptions.smooth, summary: "Smoothing; 0 meets the points. By default 0.1" },
    smooth_column: {
      summary: "Column of each point's own smoothing",
      columnOf: "input",
      ...formerly("scolumn"),
    },
    segmax: { ...splineOptions.segmax, default: 40 },
    npmin: { ...splineOptions.npmin, default: 300 },
    dmin: { summary: "Least distance between points; by default half a cell", type: "number" },
    dmax: {
      summary: "Most distance between points on a line; by default 2.5 cells",
      type: "number",
    },
    zscale: {
      summary: "Factor for the values",
      type: "number",
      default: "1.0",
      ...formerly("zmulti"),
    },
    theta: { summary: "Angle of anisotropy, counter-clockwise from east", type: "number" },
    scalex: { summary: "Factor for squared distances towards theta=", type: "number" },
    memory: newMemory,
  },
  flags: {
    c: "Cross-validate: find each point's error when the spline is made without it",
    t: "Take the tension per 1000 map units, whatever the density of the points",
    d: "Write derivatives in place of slope, aspect and curvatures",
  },
  rules: [
    oneRequired(...SURFACE_MAPS, ...VECTORS),
    collective("-c", "cvdev"),
    excludes("-c", ...SURFACE_MAPS, "deviations"),
    requires("scalex", "theta"),
  ],
  examples: [{
    summary: "A surface and its slope, from 500 random heights",
    line: "g.region res=200 && r.random elevation.dem npoints=500 vector=spots seed=1 && " +
      "v.surf.rst input=spots zcolumn=value elevation=surface slope=steepness",
  }],

  async run({ options, flags }, context) {
    const { store, log } = context, grid = gridOf(context.region);
    const { input, layer, where, tension, smooth, segmax, npmin, theta, scalex, zscale } = options;
    const cell = Math.min(ewResolution(grid), nsResolution(grid));
    const { dmin = cell / 2, dmax = 2.5 * cell } = options;
    checkSigns({ tension, segmax, npmin, dmax, scalex }, { smooth, dmin });
    checkDistinct(store, Object.fromEntries(SURFACE_MAPS.map((it) => [it, options[it]])));
    checkDistinct(store, Object.fromEntries(VECTORS.map((it) => [it, options[it]])), "vector");
    if (theta !== undefined && scalex === undefined) {
      log.warn("theta= does nothing without scalex=.");
    }
    if (smooth !== undefined && options.smooth_column !== undefined) {
      log.warn("smooth= and smooth_column= were both given. smooth= decides.");
    }
    if (isLatLong(grid)) log.warn("In lat/long, distances are measured in degrees.");

    const smoothing = smooth ?? options.smooth_column ?? DEFAULT_SMOOTHING;
    const tree = new QuadtreeBuilder(grid, segmax, dmin);
    await readSamples(context, {
      ...{ input, layer, where, smoothing, column: options.zcolumn, maxSpacing: dmax },
      types: ["point", "line", "boundary"],
      isInside: (x, y) => contains(grid, x, y),
    }, (x, y, z, smoothing) => tree.add(x, y, z * zscale, smoothing));
    if (tree.dropped) {
      log.info(`Left out ${counted(tree.dropped, "point")} within dmin=${dmin} of another.`);
    }
    const settings = { tension, npmin, segmax, theta, scalex };
    const plan = planSpline(tree.finish(), { ...settings, isAbsolute: flags.t });
    if (flags.c && plan.root.end < 2) throw new SwardError("-c needs at least 2 points.");
    return await writeSplineMaps(context, plan, options, flags.d, {
      ...{ tension, smoothing, dmin, zmult: zscale, segmax, npmin },
    });
  },
});
