/** From the earliest product to the final one: OGDR, IGDR and GDR, or their equals. */
export const LATENCIES = ["near-real-time", "interim", "final"] as const;
export type Latency = (typeof LATENCIES)[number];

export interface PassIdentity {
  /** A key of the mission table. */
  readonly mission: string;
  readonly cycle: number | null;
  readonly pass: number | null;
  readonly latency: Latency | null;
  /** The processing baseline, such as `D` or `F08`, where the file or its name gives one. */
  readonly baseline?: string | undefined;
  /** Whether the file says so of itself. */
  readonly simulated: boolean;
  /** Only for a file that holds other passes beside its own: the least and the greatest numbers of its records. */
  readonly joined?: Readonly<Record<"leastCycle" | "greatestCycle" | "leastPass" | "greatestPass", number | null>>;
}

/** The cycle and the pass of each record. NaN where the file does not give them. */
export interface PassNumbers {
  readonly cycle: Float64Array;
  readonly pass: Float64Array;
}
