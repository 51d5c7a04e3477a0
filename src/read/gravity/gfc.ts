/** Reads gravity fields in the ICGEM format (.gfc). */
import { badLine, cutOff, InputError, quoted } from "../../errors.ts";
import type { GravityModel } from "../../orbit/geopotential.ts";
import { parseFortran, splitLines } from "../bytes/text.ts";

/** Reads a model. One that varies with time is read at its reference epoch: its trends change a rate by under 1e-18. */
export function parseGravityModel(name: string, text: string, degree: number): GravityModel {
  function fail(problem: string): never {
    throw new InputError(name, problem);
  }
  const lines = splitLines(text);
  const headEnd = lines.findIndex((line) => line.startsWith("end_of_head"));
  if (headEnd < 0) fail("there is no end_of_head line. Give an ICGEM .gfc file.");
  const head = new Map(lines.slice(0, headEnd).map((line) => line.trim().split(/\s+/, 2) as [string, string]));
  const radiusM = parseFortran(head.get("radius"));
  if (!(radiusM > 6.3e6 && radiusM < 6.4e6))
    fail(`its radius is ${quoted(head.get("radius") ?? "")}, not the Earth's in metres. Give an Earth model.`);
  if ((head.get("norm") ?? "fully_normalized") !== "fully_normalized")
    fail("its coefficients are not fully normalised. Give a fully normalised model.");
  const mostDegree = parseFortran(head.get("max_degree"));
  if (degree > mostDegree) fail(`it ends at degree ${mostDegree}. Give --degree ${mostDegree} or less.`);

  const coefficients = new Map<string, [number, number, number, number]>();
  let lastDegree = 0;
  for (let index = headEnd + 1; index < lines.length; index++) {
    const [key, ...fields] = lines[index].trim().split(/\s+/);
    if (key !== "gfc" && key !== "gfct") continue;
    lastDegree = Number(fields[0]);
    if (lastDegree > degree) continue;
    const [n, m, c, s] = [0, 1, 2, 3].map((k) => parseFortran(fields[k]));
    if (!Number.isInteger(n) || !Number.isInteger(m) || m < 0 || m > n || Number.isNaN(c + s))
      throw badLine(name, index + 1, "degree, order, C and S", lines[index], "Fix the line.");
    if (n >= 2) coefficients.set(`${n} ${m}`, [n, m, c, s]);
  }
  const expected = Math.max(0, ((degree + 1) * (degree + 2)) / 2 - 3);
  if (coefficients.size < expected) {
    // A model may leave out the terms that are zero. Only the end of the file shows whether it is cut off instead.
    const found = `it has ${coefficients.size} of the ${expected} coefficients up to degree ${degree}`;
    const [before, last] = lines.slice(-2).map((line) => line.trim().length);
    if (last > 0 && last < before - 2) throw cutOff(name, `${found}, and ends within a line`);
    const advice = "If it is whole, set its max_degree to the last degree in it; if not, download it again.";
    const stopsEarly = !(lastDegree >= (mostDegree || degree));
    if (stopsEarly) fail(`${found}, and its rows stop early, at degree ${lastDegree}. ${advice}`);
    if (!coefficients.has("2 0")) fail("it has no C20, the Earth's flattening. Give a whole model.");
  }
  return { name: head.get("modelname") ?? "unnamed", radiusM, degree, coefficients: [...coefficients.values()] };
}
