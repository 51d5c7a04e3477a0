/** What a summary tells the user only once: new outliers, new steps in the level, and newly superseded passes. */
import { describeStep } from "../../src/compare/budget/sentence.ts";
import { counted } from "../../src/wording.ts";
import type { WarningEvent } from "../events.ts";
import type { InputIndex } from "../store/input-index.ts";
import type { Result } from "../store/receipt.ts";
import type { FolderSummary } from "./collect.ts";
import { describeOutlier } from "./mission-fit.ts";

/** Passes that arrive late can move a step by about one pass. It is then still the step that was reported. */
const SAME_STEP_S = 3600;

/** Gives the warnings that no earlier summary gave, and enters them in the input index. */
export function newWarnings(inputIndex: InputIndex, { entries, missions }: FolderSummary): WarningEvent[] {
  const outliers = entries.flatMap(({ input, result, level }) =>
    result && level?.isOutlier ? [{ input, result, level }] : [],
  );
  const steps = missions.flatMap((mission) => mission.steps);
  const before = inputIndex.reported;
  inputIndex.reported = {
    outliers: outliers.map(({ result }) => result.id),
    steps: steps.map(({ mission, series, beforeS, afterS }) => ({ mission, series, beforeS, afterS })),
  };

  const warnings: WarningEvent[] = [];
  for (const row of steps) {
    const { mission, series, beforeUtc, afterUtc, sizeM, sizeSeM } = row;
    const isKnown = before.steps.some(
      (old) =>
        old.mission === mission &&
        old.series === series &&
        old.beforeS <= row.afterS + SAME_STEP_S &&
        old.afterS >= row.beforeS - SAME_STEP_S,
    );
    const step = { mission, series, beforeUtc, afterUtc, sizeMm: sizeM * 1e3, sizeSeMm: sizeSeM * 1e3 };
    if (!isKnown) warnings.push({ event: "warning", message: describeStep(row), step });
  }
  const known = new Set(before.outliers);
  for (const { input, result, level } of outliers.filter(({ result }) => !known.has(result.id))) {
    const { mission, cycle, pass } = result.pass.identity;
    const outlier = {
      input,
      output: result.output,
      mission,
      cycle,
      pass,
      levelM: level.levelM,
      residualMm: level.residualM * 1e3,
    };
    warnings.push({ event: "warning", message: `${input}: ${describeOutlier(level.residualM)}`, outlier });
  }
  return warnings;
}

/** Says when a pass that is new to the folder displaces another, or is displaced by one. */
export function noteDisplacements(inputIndex: InputIndex, { entries }: FolderSummary): string[] {
  const isNew = ({ id, input }: Result): boolean => {
    const before = inputIndex.before(input.path);
    return inputIndex.isSeen(input.path) && !(before?.kind === "pass" && before.id === id);
  };
  const displaced = entries.filter(({ result, rival }) => result && rival && (isNew(result) || isNew(rival)));
  if (displaced.length === 0) return [];
  const [{ input, message }] = displaced;
  return [
    `better products cover the time of ${counted(displaced.length, "pass", "passes")}, such as ${input}: ${message}`,
  ];
}
