/** What orbit files say about their own quality: the flags on single states, and the grade of the whole orbit. */
import type { OrbitGrade } from "./orbit-file.ts";

/** The flags of CNES orbits, which passes repeat in `orb_state_flag_rest`. 3 is a good state, and 0 a missing flag. */
const CNES_LABELS = { 0: "", 3: "", 4: "manoeuvre", 5: "interpolated over a gap in the tracking" };

export function cnesQuality(flag: number): string {
  return CNES_LABELS[flag as keyof typeof CNES_LABELS] ?? (flag >= 6 && flag <= 8 ? "extrapolated" : `flag ${flag}`);
}

/** The words and product codes that producers use for each grade. The first row that matches a label counts. */
const GRADE_WORDS: readonly (readonly [OrbitGrade, RegExp])[] = [
  ["predicted", /\b(pr[ed]orb|orbpre|fpo|predict(ed|ions?)|extrapolated)\b/],
  ["navigation", /\b(nav|navorb|navatt|navigat(or|ion)|diode|broadcast)\b/],
  ["medium", /\b(moe(d|orb)?|mdo|mgn[ps]ax|[pm]or|orbdop|preliminary)\b/],
  ["precise", /\b(poe(orb|[ps]ax)?|vor|orbdor|precise)\b/],
  ["restituted", /\b(resorb|orbres|roe|fro|restituted)\b/],
];
/** The name of an orbit from the International DORIS Service. Its first letters are "ext" for a prediction. */
const IDS_NAME = /^(\w{3})\w{5}\.b\d{5}\.e\d{5}\./i;

/** Returns the grade of the first label that names one. A label is a product type, a description or a file name. */
export function gradeOfLabels(...labels: (string | undefined)[]): OrbitGrade | undefined {
  for (const label of labels.map((text) => text?.toLowerCase() ?? "")) {
    const centre = IDS_NAME.exec(label)?.[1];
    if (centre) return centre === "ext" ? "predicted" : "precise";
    const grade = GRADE_WORDS.find(([, words]) => words.test(label.replaceAll("_", " ")))?.[0];
    if (grade) return grade;
  }
  return undefined;
}
