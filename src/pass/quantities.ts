import { COMPONENTS } from "./pass.ts";

/** What a layout can name a variable for. */
export const REQUIRED_QUANTITIES = ["time", "lat", "lon", "alt"] as const;
export const QUANTITIES = [...REQUIRED_QUANTITIES, "altRate", "range", "netCorr", "waveHeight", ...COMPONENTS] as const;
export type Quantity = (typeof QUANTITIES)[number];
