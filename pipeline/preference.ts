/** Which input wins when two cover the same time. This is the only statement of that order; docs/store.md repeats it. */
import { ascending } from "../src/collections.ts";
import type { Block } from "../src/compare/budget/blocks.ts";
import type { PassStatistics } from "../src/compare/pass-statistics.ts";
import { compareBaselines, LATENCIES } from "../src/pass/identity.ts";
import type { PassFacts } from "../src/pass/pass.ts";
import { ORBIT_GRADES, type OrbitGrade } from "../src/read/orbit/orbit-file.ts";

/** One reason to prefer an input. `compare` is positive if `a` is the better one, and `reason` then says why. */
export interface Criterion<Input> {
  readonly reason: string;
  compare(a: Input, b: Input): number;
}

const by = <Input>(reason: string, merit: (input: Input) => number | boolean): Criterion<Input> => ({
  reason,
  compare: (a, b) => Number(merit(a)) - Number(merit(b)),
});

/** Gives the first criterion on which two inputs differ. */
export function decidingCriterion<Input>(
  order: readonly Criterion<Input>[],
  a: Input,
  b: Input,
): Criterion<Input> | undefined {
  return order.find(({ compare }) => compare(a, b) !== 0);
}

/** Says why `a` is better than `b`. It gives undefined if it is not. */
export function whyBetter<Input>(order: readonly Criterion<Input>[], a: Input, b: Input): string | undefined {
  const criterion = decidingCriterion(order, a, b);
  return criterion && criterion.compare(a, b) > 0 ? criterion.reason : undefined;
}

export interface RankedOrbit {
  readonly grade?: OrbitGrade | undefined;
  readonly files: readonly string[];
}

/** An orbit that does not state its grade, such as a plain SP3 file, ranks just below a precise one. */
export const gradeRank = ({ grade }: Pick<RankedOrbit, "grade">): number =>
  grade ? ORBIT_GRADES.indexOf(grade) : ORBIT_GRADES.indexOf("precise") - 0.5;

export const ORBIT_ORDER: readonly Criterion<RankedOrbit>[] = [
  by("is a more precise kind of orbit", gradeRank),
  // The names that IDS and CNES give sort by version, and then by date of issue.
  { reason: "has the later name", compare: (a, b) => ascending(String(a.files), String(b.files)) },
];

export interface RankedPass {
  readonly pass: PassFacts;
  readonly statistics: PassStatistics;
  readonly blocks: readonly Block[] | null;
  readonly hasComponents: boolean;
  readonly orbit: RankedOrbit | null;
  readonly settings: { readonly algorithm: number };
}

/** A pass without these cannot serve the verdict, so it never displaces one that has them. */
export const NEEDED_FOR_FIT: readonly Criterion<RankedPass>[] = [
  by("has a net correction", ({ statistics }) => statistics.hasNetCorrection),
  by("has records that can be fitted", ({ blocks }) => blocks?.length !== 0),
];

export const PRODUCT_ORDER: readonly Criterion<RankedPass>[] = [
  ...NEEDED_FOR_FIT,
  by("has wave heights", ({ blocks }) => (blocks?.[0]?.knots.length ?? 0) > 0),
  // A product of unknown latency ranks below the final one, and above the others.
  by("is a more final product", ({ pass: { identity } }) =>
    identity.latency ? LATENCIES.indexOf(identity.latency) : 1.5,
  ),
  by(
    "is the low-resolution (LR) product, and this is the high-resolution (HR) one",
    ({ pass }) => pass.identity.mode !== "HR",
  ),
  {
    reason: "has a newer baseline",
    compare: (a, b) => compareBaselines(a.pass.identity.baseline, b.pass.identity.baseline),
  },
  by("has the components of the correction", ({ hasComponents }) => hasComponents),
];

const LONGEST_PASS_S = 3600;
const lengthS = ({ pass: { span } }: RankedPass): number => (span ? span[1] - span[0] : 0);

/** Results that are equal in all of these go by their files' names, where the later name wins. */
export const PASS_ORDER: readonly Criterion<RankedPass>[] = [
  ...PRODUCT_ORDER,
  by("has a cycle number", ({ pass }) => pass.identity.cycle !== null),
  by("is a single pass", (result) => lengthS(result) < LONGEST_PASS_S),
  by("is much longer", (result) => Math.round(Math.log2(1 + lengthS(result)) - 0.25)),
  by("has states from an orbit", ({ orbit }) => orbit !== null),
  by("was made by a later release", ({ settings }) => settings.algorithm),
  by("has many more records that can be fitted", ({ statistics }) =>
    Math.round(4 * Math.log2(1 + statistics.finding.records)),
  ),
];
