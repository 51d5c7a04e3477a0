/**
 * The quantities that are read from a product. To add one, give it a row in `PRODUCT_COLUMNS`, name its variable in
 * config/layouts.json, and list its field in src/write/columns.ts. It is then read, converted and carried to the output.
 */

export interface QuantityRule {
  /** Decides which `units` are accepted. Values are converted to metres, metres per second or degrees. */
  readonly kind: "length" | "speed" | "angle";
  /** Set for a quantity that describes the track at one instant: high-rate samples are interpolated, not averaged. */
  readonly isInstantaneous?: boolean;
  /** How long a sound product may store exactly 0 for this quantity. More zeros are damage. The default is no limit. */
  readonly zeros?: "never" | "briefly" | undefined;
}

const POSITION = {
  lat: { kind: "angle", isInstantaneous: true, zeros: "never" },
  lon: { kind: "angle", isInstantaneous: true, zeros: "never" },
  alt: { kind: "length", isInstantaneous: true, zeros: "never" },
} as const satisfies Record<string, QuantityRule>;

/** The columns that a product may have, by their names in a layout. `field` is their name in a `Pass` and a `PassTable`. */
export const PRODUCT_COLUMNS = {
  altRate: { field: "altRateMS", kind: "speed", isInstantaneous: true, zeros: "briefly" },
  range: { field: "rangeM", kind: "length", zeros: "never" },
  netCorr: { field: "netCorrM", kind: "length", zeros: "never" },
  waveHeight: { field: "waveHeightM", kind: "length", zeros: "briefly" },
} as const satisfies Record<string, QuantityRule & { field: string }>;
export type ProductColumn = keyof typeof PRODUCT_COLUMNS;
export type ProductField = (typeof PRODUCT_COLUMNS)[ProductColumn]["field"];
export const PRODUCT_FIELDS = Object.values(PRODUCT_COLUMNS).map(({ field }) => field);

/** The parts of the net correction, which only sensor products give. All are lengths. */
export const COMPONENTS = ["cogCorr", "usoCorr", "internalPathCorr", "dopplerCorr", "modelCorr"] as const;
export type Component = (typeof COMPONENTS)[number];

/** Every layout must name a variable for these. */
export const REQUIRED_QUANTITIES = ["time", "lat", "lon", "alt"] as const;
/** Everything that a layout can name a variable for. */
export const QUANTITIES = [...REQUIRED_QUANTITIES, ...(Object.keys(PRODUCT_COLUMNS) as ProductColumn[]), ...COMPONENTS];
export type Quantity = (typeof QUANTITIES)[number];
/** Any quantity but the time, which has rules of its own. */
export type Measure = Exclude<Quantity, "time">;

const RULES: Partial<Record<Quantity, QuantityRule>> = { ...POSITION, ...PRODUCT_COLUMNS };

export function ruleOf(quantity: Measure): QuantityRule {
  return RULES[quantity] ?? { kind: "length" };
}
