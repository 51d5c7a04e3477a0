import { ascending } from "../collections.ts";

/** How soon after the measurements a product is made, from the earliest to the final one: OGDR, IGDR and GDR. */
export const LATENCIES = ["near-real-time", "interim", "final"] as const;
export type Latency = (typeof LATENCIES)[number];

/** What a file says about which pass it holds. A number that it does not give is null. */
export interface PassIdentity {
  /** A key of the mission table. */
  readonly mission: string;
  readonly cycle: number | null;
  readonly pass: number | null;
  readonly latency: Latency | null;
  /** The processing baseline, such as `D` or `F08`, where the file or its name gives one. */
  readonly baseline?: string | undefined;
  /** Which of Sentinel-6's two products this is: low resolution or high resolution. Their corrections differ in level. */
  readonly mode?: "LR" | "HR" | undefined;
  /** True if the file's title or history says that it is simulated. */
  readonly simulated: boolean;
  /** The range of the records' cycle and pass numbers, if the file holds more than one pass. */
  readonly joined?: Readonly<Record<"leastCycle" | "greatestCycle" | "leastPass" | "greatestPass", number | null>>;
}

/**
 * Compares two baselines, and is negative if `a` is the older. They follow the order of their letters and numbers, as in
 * C, D or F08, F09, G01. But T, a mission's test baseline, comes before all others, and an unknown one before that.
 */
export function compareBaselines(a: string | undefined, b: string | undefined): number {
  const rank = (name = ""): string => (name === "T" ? " " : name.replace(/\d+/g, (digits) => digits.padStart(8, "0")));
  return ascending(rank(a), rank(b));
}

/** The cycle and the pass of each record. NaN where the file does not give them. */
export interface PassNumbers {
  readonly cycle: Float64Array;
  readonly pass: Float64Array;
}
