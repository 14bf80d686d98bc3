/** For each table, a summary and its stops: a value or a percentage of the range, and a colour. */
export const SIMPLE_TABLES: Readonly<Record<string, readonly [summary: string, stops: string]>> = {
  "aspect": ["Black at both ends and white between", "0% 000000, 50% ffffff, 100% 000000"],
  "aspectcolr": [
    "A colour for each compass direction, 0 to 360",
    "0 ffffff, 1 ffff00, 90 00ff00, 180 00ffff, 270 ff0000, 360 ffff00",
  ],
  "bcyr": [
    "Blue, cyan, yellow, red",
    "0% 0000ff, 33.333333% 00ffff, 66.666667% ffff00, 100% ff0000",
  ],
  "bgyr": [
    "Blue, green, yellow, red",
    "0% 0000ff, 33.333333% 00ff00, 66.666667% ffff00, 100% ff0000",
  ],
  "blues": ["White to blue", "0% ffffff, 100% 0000ff"],
  "byg": ["Blue, yellow, green", "0% 0000ff, 50% ffff00, 100% 00ff00"],
  "byr": ["Blue, yellow, red", "0% 0000ff, 50% ffff00, 100% ff0000"],
  "corine": [
    "Classes of CORINE Land Cover",
    "111 e6004d, 112 ff0000, 121 cc4df2, 122 cc0000, 123 e6cccc, 124 e6cce6, 131 a600cc, " +
    "132 a64d00, 133 ff4dff, 141 ffa6ff, 142 ffe6ff, 211 ffffa8, 212 ffff00, 213 e6e600, " +
    "221 e68000, 222 f2a64d, 223 e6a600, 231 e6e64d, 241 ffe6a6, 242 ffe64d, 243 e6cc4d, " +
    "244 f2cca6, 311 80ff00, 312 00a600, 313 4dff00, 321 ccf24d, 322 a6ff80, 323 a6e64d, " +
    "324 a6f200, 331 e6e6e6, 332 cccccc, 333 ccffcc, 334 000000, 335 a6e6cc, 411 a6a6ff, " +
    "412 4d4dff, 421 ccccff, 422 e6e6ff, 423 a6a6e6, 511 00ccf2, 512 80f2e6, 521 00ffa6, " +
    "522 a6ffe6, 523 e6f2ff, 995 e6f2ff",
  ],
  "curvature": [
    "Curvature of terrain, white at 0",
    "0% 000000, -0.01 0000ff, -0.001 6480ff, -0.0001 00ffff, 0 ffffff, 0.0001 ffff00, " +
    "0.001 ff8000, 0.01 ff0000, 100% ff00ff",
  ],
  "differences": ["Blue below 0, white at 0, red above", "0% 0000ff, 0 ffffff, 100% ff0000"],
  "elevation": [
    "Heights, stretched over the map's range",
    "0% 00bfbf, 20% 00ff00, 40% ffff00, 60% ff7f00, 80% bf7f3f, 100% c8c8c8",
  ],
  "etopo2": [
    "Sea floor and land, in metres",
    "-11000 000000, -5000 000064, -1000 3232c8, -1 9696ff, 0 009600, 270 5aa55a, 300 5aaf5a, " +
    "500 32b432, 500 46aa46, 1000 46914b, 1000 469b4b, 2000 969c64, 3000 dcdcdc, " +
    "4000 f5f5f5, 8850 ffffff",
  ],
  "evi": [
    "Enhanced vegetation index, -1 to 1",
    "-1 051852, -0.3 051852, -0.18 ffffff, 0 ffffff, 0.025 cec5b4, 0.075 bfa37c, " +
    "0.125 a08650, 0.15 8fac38, 0.175 a4c224, 0.233 89b604, 0.266 77b001, 0.333 63a402, " +
    "0.366 4a970d, 0.433 298509, 0.466 007200, 0.55 005a00, 0.65 004c00, 0.75 003900, " +
    "0.85 002000, 0.95 010f02, 1 000000",
  ],
  "forest_cover": [
    "Tree cover in per cent",
    "0 fffafa, 10 f2eebf, 20 f2e97e, 30 d6d636, 40 afd600, 50 89ba00, 60 639c00, 70 448000, " +
    "80 2b6300, 90 154700, 100 0a3800",
  ],
  "gdd": [
    "Growing degree days, 0 to 6000",
    "0 ffffff, 1e-05 808080, 500 0000ff, 1000 00ff00, 1500 ffff00, 2000 ff0000, 3000 b44d19, " +
    "3500 8000ff, 6000 320000",
  ],
  "greens": ["White to green", "0% ffffff, 100% 00ff00"],
  "grey": ["Black to white", "0% 000000, 100% ffffff"],
  "grey1.0": ["Black at 0 to white at 1", "0 000000, 1 ffffff"],
  "grey255": ["Black at 0 to white at 255", "0 000000, 255 ffffff"],
  "gyr": ["Green, yellow, red", "0% 00ff00, 50% ffff00, 100% ff0000"],
  "haxby": [
    "Haxby's scale for relief",
    "0% 2539af, 10% 287ffb, 20% 32beff, 30% 6aebff, 40% 8aecae, 50% cdffa2, 60% f0ec79, " +
    "70% ffbd57, 80% ffa144, 90% ffba85, 100% ffffff",
  ],
  "ndvi": [
    "Vegetation index, -1 to 1",
    "-1 051852, -0.3 051852, -0.18 ffffff, 0 ffffff, 0.025 cec5b4, 0.075 bfa37c, " +
    "0.125 b3ae60, 0.15 a3b550, 0.175 90aa3c, 0.233 a6c31d, 0.266 87b703, 0.333 79af01, " +
    "0.366 65a300, 0.433 4e9700, 0.466 2b8404, 0.55 007200, 0.65 005a01, 0.75 004900, " +
    "0.85 003800, 0.95 001f00, 1 000000",
  ],
  "ndwi": [
    "Water index, -1 to 1",
    "-200 ffffff, -1 ffffff, -0.2 cdc1ad, 0 969696, 1 0000ff, 200 0000ff",
  ],
  "nlcd": [
    "Classes of the US National Land Cover Database",
    "0 ffffff, 11 486da2, 12 e7effc, 21 e1cdce, 22 dc9881, 23 f10100, 24 ab0101, 31 b3afa4, " +
    "41 6ca966, 42 1d6533, 43 bdcc93, 51 af963c, 52 d1bb82, 71 edeccd, 72 d0d181, 73 a4cc51, " +
    "74 82ba9d, 81 ddd83e, 82 ae7229, 90 bbd7ed, 95 71a4c1",
  ],
  "oranges": ["White to orange", "0% ffffff, 100% ff8000"],
  "population": [
    "Numbers of people",
    "0 ffffff, 1000 ffdaa4, 4000 ffdaa4, 5000 ffba5a, 24000 ffba5a, 25000 cd8120, " +
    "249000 cd8120, 250000 8b4010, 999000 8b4010, 1000000 5a0400, 2000000000 5a0400",
  ],
  "population_dens": [
    "People for each unit of area",
    "0 ffffff, 1 ffdaa4, 5 ffba5a, 25 cd8120, 250 8b4010, 1000 5a0400, 1000000000 5a0400",
  ],
  "precipitation": [
    "Rain in a year, in millimetres",
    "0 ffffff, 125 9effde, 250 c8ffff, 500 00ffff, 750 0000ff, 1000 9933ff, 1500 8000ff, " +
    "2000 330033, 5000 140014, 7000 000000",
  ],
  "precipitation_daily": [
    "Rain in a day, in millimetres",
    "0 ffffff, 1 9effde, 5 c8ffff, 10 00ffff, 20 0000ff, 30 9933ff, 40 8000ff, 50 330033, " +
    "70 140014, 100 000000, 10000 000000",
  ],
  "precipitation_monthly": [
    "Rain in a month, in millimetres",
    "0 808080, 1 b44d19, 50 ffff00, 100 00ff00, 200 6480ff, 300 0000ff, 400 8000ff, " +
    "500 ff00ff, 1000 ff0000",
  ],
  "rainbow": [
    "Yellow, green, cyan, blue, magenta, red",
    "0% ffff00, 20% 00ff00, 40% 00ffff, 60% 0000ff, 80% ff00ff, 100% ff0000",
  ],
  "ramp": [
    "Ramps of blue, green and red, each from black",
    "0% 000000, 33% 0000ff, 33% 000000, 67% 00ff00, 67% 000000, 100% ff0000",
  ],
  "reds": ["White to red", "0% ffffff, 100% ff0000"],
  "roygbiv": [
    "The spectrum, from violet to red",
    "0% 9a009c, 16.666667% 0700fa, 20% 0029ff, 33.333333% 00ffff, 45% 00c445, 50% 0db300, " +
    "62.5% d5f200, 65% f3ff00, 66.666667% ffee00, 80% ff6100, 83.333333% ff4600, " +
    "91.666667% ff0e00, 95% e40000, 100% 840000",
  ],
  "rstcurv": [
    "Curvature of terrain, pale green at 0",
    "0% 8000ff, -0.01 0000ff, -0.001 0080ff, -1e-05 00ffff, 0 c8ffc8, 1e-05 ffff00, " +
    "0.001 ff8000, 0.01 ff0000, 100% ff00c8",
  ],
  "ryb": ["Red, yellow, blue", "0% ff0000, 50% ffff00, 100% 0000ff"],
  "ryg": ["Red, yellow, green", "0% ff0000, 50% ffff00, 100% 00ff00"],
  "sepia": [
    "Black through brown to white",
    "0% 000000, 10% 221709, 20% 442f13, 30% 654821, 40% 826031, 50% 9e7a47, 60% b79360, " +
    "70% ceae7e, 80% e1c8a2, 90% f2e3cc, 100% fffefb",
  ],
  "slope": [
    "Slope in degrees, 0 to 90",
    "0 ffffff, 2 ffff00, 5 00ff00, 10 00ffff, 15 0000ff, 30 ff00ff, 50 ff0000, 90 000000",
  ],
  "soilmoisture": [
    "Water in soil, 0 to 1",
    "0 000000, 0.01 c85a37, 0.05 d36b27, 0.1 e89619, 0.15 f3bd07, 0.2 faea00, 0.25 b8f500, " +
    "0.3 42e300, 0.35 07cf24, 0.4 12b06c, 0.45 1f9792, 0.5 126087, 0.55 07277b, 0.6 071564, " +
    "0.8 1e1ec8, 1 323232",
  ],
  "srtm": [
    "Heights in metres, with a dark sea",
    "-11000 000000, -500 00000a, -300 000014, -200 000046, -100 000082, -50 0000cd, " +
    "0 6480ff, 0.1 399769, 100 75c25d, 200 e6e680, 500 ca9e4b, 1000 d6bb62, 2000 b99a64, " +
    "3000 dcdcdc, 5000 fafafa, 8850 ffffff",
  ],
  "srtm_plus": [
    "Heights in metres, with shades for the sea floor",
    "-11000 000000, -8000 000032, -5000 0a0a64, -3000 1e1e96, -1000 4646c8, -100 6464e1, " +
    "0 aaaaff, 0.1 399769, 100 75c25d, 500 e6e680, 1000 ca9e4b, 2000 b99a64, 3000 dcdcdc, " +
    "5000 ffffff, 8850 6464c8",
  ],
  "terrain": [
    "Heights in metres, from trench to summit",
    "-11000 000000, -500 00001e, -100 0000c8, -1 9696ff, 0 007800, 100 009600, 270 5aa55a, " +
    "300 5aaf5a, 500 32b432, 500 46aa46, 1000 46914b, 1000 469b4b, 2000 969c64, 2800 dcdcdc, " +
    "3000 ffffff, 8850 ffffff",
  ],
  "water": ["Depth of water, light to dark", "0% 00f0ff, 100% 0032aa"],
  "wave": [
    "A cycle of hues that ends as it starts",
    "0% ff5555, 16.67% aaaa00, 33.33% 55ff55, 50% 00aaaa, 66.67% 5555ff, 83.33% aa00aa, " +
    "100% ff5555",
  ],
};
