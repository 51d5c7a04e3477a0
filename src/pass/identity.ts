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
  /** True if the file's title or history says that it is simulated. */
  readonly simulated: boolean;
  /** The range of the records' cycle and pass numbers, if the file holds more than one pass. */
  readonly joined?: Readonly<Record<"leastCycle" | "greatestCycle" | "leastPass" | "greatestPass", number | null>>;
}

/** The cycle and the pass of each record. NaN where the file does not give them. */
export interface PassNumbers {
  readonly cycle: Float64Array;
  readonly pass: Float64Array;
}
