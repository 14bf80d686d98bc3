/** The datums that PROJ_INFO can name: ellipsoid, EPSG's lat/long CRS, and names in WKT 1. */
const TABLE: Readonly<Record<string, readonly [string, number, string, ...string[]]>> = {
  "wgs84": ["wgs84", 4326, "WGS_1984", "World_Geodetic_System_1984"],
  "wgs72": ["wgs72", 4322, "WGS_1972", "World_Geodetic_System_1972"],
  "nad27": ["clark66", 4267, "North_American_Datum_1927"],
  "nad83": ["grs80", 4269, "North_American_Datum_1983"],
  "nad83harn": ["grs80", 4152, "NAD83_High_Accuracy_Reference_Network"],
  "nad83_2011": ["grs80", 6318, "NAD83_National_Spatial_Reference_System_2011"],
  "tokyo": ["bessel", 4301, "Tokyo"],
  "osgb36": ["airy", 4277, "OSGB_1936"],
  "sam69": ["sam69", 4618, "South_American_Datum_1969"],
  "SAD-69": ["sam69", 4618, "South_American_Datum_1969"],
  "eur50": ["international", 4230, "European_Datum_1950"],
  "eur79": ["international", 4668, "European_1979"],
  "agd66": ["australian", 4202, "Australian_Geodetic_Datum_1966"],
  "agd84": ["australian", 4203, "Australian_Geodetic_Datum_1984"],
  "rome40": ["international", 4265, "Monte_Mario"],
  "Sasia": ["fschr60m", 0, "South_Asia"],
  "S-42": ["krassovsky", 4284, "Pulkovo_1942"],
  "potsdam": ["bessel", 4314, "Deutsches_Hauptdreiecksnetz"],
  "carthage": ["clark80", 4223, "Carthage"],
  "hermannskogel": ["bessel", 4312, "Militar_Geographische_Institut"],
  "ire65": ["modif_airy", 4299, "TM65"],
  "ch1903": ["bessel", 4149, "CH1903"],
  "ntf": ["clark80IGN", 4275, "Nouvelle_Triangulation_Francaise"],
  "etrs89": ["grs80", 4258, "European_Terrestrial_Reference_System_1989"],
  "rd18": ["bessel", 4289, "Amersfoort"],
  "bel72": ["international", 4313, "Reseau_National_Belge_1972"],
  "por73": ["international", 4274, "Datum_73"],
  "hjors55": ["international", 4658, "Hjorsey_1955"],
  "lis37": ["international", 4207, "Lisbon_1937"],
  "ngo48": ["modif_bessel", 4273, "NGO_1948"],
  "rt90": ["bessel", 4124, "Rikets_koordinatsystem_1990"],
  "nzgd49": ["international", 4272, "New_Zealand_Geodetic_Datum_1949"],
  "nzgd2k": ["grs80", 4167, "New_Zealand_Geodetic_Datum_2000"],
  "cai": ["international", 4221, "Campo_Inchauspe_1969"],
  "nsd": ["clark80", 4307, "North_Sahara_1959"],
  "gda94": ["grs80", 4283, "Geocentric_Datum_of_Australia_1994"],
  "itrf92": ["grs80", 8992, "ITRF92", "International_Terrestrial_Reference_Frame_1992"],
  "S_JTSK": ["bessel", 4156, "System_Jednotne_Trigonometricke_Site_Katastralni"],
  "sirgas2000": ["grs80", 4674, "Sistema_de_Referencia_Geocentrico_para_las_AmericaS_2000"],
  "sirgas1995": ["grs80", 4170, "Sistema_de_Referencia_Geocentrico_para_las_AmericaS_1995"],
  "RGFG95": ["grs80", 4624, "Reseau_Geodesique_Francais_Guyane_1995"],
};

export interface Datum {
  /** As PROJ_INFO has it. */
  readonly name: string;
  readonly ellipsoid: string;
  /** The code of the lat/long CRS on this datum; 0 if EPSG has none. */
  readonly epsg: number;
  readonly wktNames: readonly string[];
}

export const DATUMS: readonly Datum[] = Object.entries(TABLE)
  .map(([name, [ellipsoid, epsg, ...wktNames]]) => ({ name, ellipsoid, epsg, wktNames }));

export function datumNamed(name: string | undefined): Datum | undefined {
  return DATUMS.find((datum) => datum.name.toLowerCase() === name?.toLowerCase());
}

export function datumOfWktName(wktName: string): Datum | undefined {
  const wanted = plainName(wktName);
  return DATUMS.find(({ wktNames }) => wktNames.some((name) => plainName(name) === wanted));
}

/** A datum's name without the differences in spelling between kinds of WKT. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/^d_| ensemble$/g, "").replace(/[^a-z0-9]/g, "");
}
