/** Gravity fields in the ICGEM format. */
import { cutOff, InputError, quoted } from "../../errors.ts";
import type { GravityModel } from "../../orbit/geopotential.ts";
import { LINE_BREAK, parseDecimal } from "../bytes/text.ts";

const fortranNumber = (text = ""): number => parseDecimal(text.replace(/[dD]/, "e"));

/** Time-variable models are taken at their reference epoch: their trends move the rate by under 1e-18. */
export function parseGravityModel(name: string, text: string, degree: number): GravityModel {
  const lines = text.split(LINE_BREAK);
  const headEnd = lines.findIndex((line) => line.startsWith("end_of_head"));
  if (headEnd < 0) throw new InputError(name, "there is no end_of_head line. Give an ICGEM .gfc file.");
  const head = new Map(lines.slice(0, headEnd).map((line) => line.trim().split(/\s+/, 2) as [string, string]));
  const radiusM = fortranNumber(head.get("radius"));
  if (!(radiusM > 6.3e6 && radiusM < 6.4e6)) {
    throw new InputError(
      name,
      `its radius is ${quoted(head.get("radius") ?? "")}, not the Earth's in metres. Give an Earth model.`,
    );
  }
  if ((head.get("norm") ?? "fully_normalized") !== "fully_normalized") {
    throw new InputError(name, "its coefficients are not fully normalised. Give a fully normalised model.");
  }
  const mostDegree = fortranNumber(head.get("max_degree"));
  if (degree > mostDegree)
    throw new InputError(name, `it ends at degree ${mostDegree}. Ask for no more with --degree.`);

  const coefficients = new Map<string, [number, number, number, number]>();
  for (let index = headEnd + 1; index < lines.length; index++) {
    const [key, ...fields] = lines[index].trim().split(/\s+/);
    if ((key !== "gfc" && key !== "gfct") || Number(fields[0]) > degree) continue;
    const [n, m, c, s] = [0, 1, 2, 3].map((k) => fortranNumber(fields[k]));
    if (!Number.isInteger(n) || !Number.isInteger(m) || m < 0 || m > n || Number.isNaN(c + s)) {
      throw new InputError(
        name,
        `line ${index + 1}: expected degree, order, C and S, found ${quoted(lines[index])}. Mend the line.`,
      );
    }
    if (n >= 2) coefficients.set(`${n} ${m}`, [n, m, c, s]);
  }
  const expected = Math.max(0, ((degree + 1) * (degree + 2)) / 2 - 3);
  if (coefficients.size < expected)
    throw cutOff(name, `it has ${coefficients.size} of the ${expected} coefficients up to degree ${degree}`);
  return { name: head.get("modelname") ?? "unnamed", radiusM, degree, coefficients: [...coefficients.values()] };
}
