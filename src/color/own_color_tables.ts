// Tables that have the names, ranges and purposes of GRASS's, with colours chosen for Sward.

/** Degrees Celsius. Frost is blue, and the steps are closest where most weather lies. */
const TEMPERATURES: readonly (readonly [celsius: number, hex: string])[] = [
  [-80, "1a0033"],
  [-50, "5b2a9d"],
  [-30, "2440b8"],
  [-15, "3f8fe0"],
  [-5, "a5d8f3"],
  [0, "e6f2f7"],
  [5, "b7e4b0"],
  [10, "6cc46c"],
  [15, "c9e05a"],
  [20, "fbe04a"],
  [25, "fca636"],
  [30, "f0642a"],
  [40, "c4161c"],
  [55, "7a0a1e"],
  [80, "2e0008"],
];

function temperatures(fromCelsius: (degrees: number) => number): string {
  return TEMPERATURES.map(([degrees, hex]) => `${fromCelsius(degrees).toFixed(2)} ${hex}`).join(
    ", ",
  );
}

/** In the form of `SIMPLE_TABLES`. */
export const OWN_TABLES: Readonly<Record<string, readonly [summary: string, stops: string]>> = {
  celsius: ["Temperature, -80 to 80 °C", temperatures((it) => it)],
  fahrenheit: ["Temperature, -112 to 176 °F", temperatures((it) => it * 1.8 + 32)],
  kelvin: ["Temperature, 193.15 to 353.15 K", temperatures((it) => it + 273.15)],
  grass: [
    "Evenly lightening: dark green to pale green",
    "0% 06280f, 20% 114c20, 40% 24732f, 60% 4d9a45, 80% 8fc072, 100% d6e8b9",
  ],
  srtm_percent: [
    "Land from green lowland to white summit, stretched over the map's range",
    "0% 2f8a5b, 10% 6db866, 25% dcdc8c, 45% cfa45c, 65% a3805c, 85% d2cec8, 100% ffffff",
  ],
};
