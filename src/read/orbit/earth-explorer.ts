/** Reads orbits in Earth Explorer XML, as ESA gives them. Each state is an "orbit state vector" (OSV). */
import { badLine, InputError, quoted } from "../../errors.ts";
import { parseDateText } from "../../time/date-text.ts";
import { toTai } from "../../time/scales.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { parseDecimal } from "../bytes/text.ts";
import { forEachElement, type XmlElement } from "../bytes/xml-elements.ts";
import type { OrbitContents, OrbitReadOptions } from "./orbit-file.ts";
import { gradeOfLabels } from "./quality.ts";
import { settleFrame, statedFrame } from "./settle-frame.ts";
import { StateRows } from "./state-rows.ts";

const HEADER_FIELDS = new Set(["File_Name", "File_Type", "File_Description", "Mission", "Ref_Frame", "Time_Reference"]);
const STATE_FIELDS = new Set(["TAI", "UTC", "X", "Y", "Z", "VX", "VY", "VZ", "Quality"]);
const TO_SI = new Map(Object.entries({ m: 1, "m/s": 1, km: 1e3, "km/s": 1e3 }));
const numberInSi = (text: string, unit = "m"): number => parseDecimal(text) * (TO_SI.get(unit) ?? Number.NaN);

export async function readEarthExplorer(source: ByteSource, options: OrbitReadOptions): Promise<OrbitContents> {
  const { name } = source;
  const header = new Map<string, string>();
  const notes = new Set<string>();
  /** The fields of the OSV that is being read. */
  const fields = new Map<string, XmlElement>();
  let rows: StateRows | undefined;
  let timeScale = "tai" as "tai" | "utc";
  let count = 0;

  /** Reads the OSV that ends on this line. */
  function readOsv(line: number): void {
    /** Reads one field. `parse` returns NaN if the field does not hold what is expected. */
    function read(key: string, expected: string, parse: (text: string, unit?: string) => number): number {
      const field = fields.get(key);
      if (!field) throw new InputError(name, `line ${line}: the OSV that ends here has no ${key}. Download it again.`);
      const value = parse(field.text, field.attributes.unit);
      if (!Number.isNaN(value)) return value;
      const found = `${field.text} ${field.attributes.unit ?? ""}`.trim();
      throw badLine(name, field.line, `${expected} in ${key}`, found, "Fix the value.");
    }
    const inSi = (key: string): number => read(key, "a number in m, km, m/s or km/s", numberInSi);
    const taiFrom = (scale: "tai" | "utc", key = scale.toUpperCase()): number =>
      read(key, `a time such as ${key}=2019-12-28T08:54:00`, (text) => {
        const date = parseDateText(text.replace(`${key}=`, ""), "dmy");
        return date ? toTai(options.leaps, scale, date.minuteS, date.second) : Number.NaN;
      });

    rows ??= new StateRows(name, satelliteOf(header));
    timeScale = fields.has("TAI") && !(header.get("Time_Reference") === "UTC" && fields.has("UTC")) ? "tai" : "utc";
    // If the file was made before a leap second was announced, its TAI and UTC differ by the wrong amount.
    if (count++ === 0 && fields.has("TAI") && fields.has("UTC")) {
      const apartS = Math.abs(taiFrom("tai") - taiFrom("utc"));
      const disagreement = `its TAI and UTC disagree by ${Number(apartS.toFixed(3))} s with the leap-second table`;
      if (apartS > 1e-3) notes.add(`${disagreement}; its ${timeScale.toUpperCase()} is used`);
    }
    rows.addPosition(line, taiFrom(timeScale), inSi("X"), inSi("Y"), inSi("Z"));
    if (fields.has("VX")) rows.addVelocity(inSi("VX"), inSi("VY"), inSi("VZ"));
    rows.addQuality(fields.get("Quality")?.text ?? "");
    fields.clear();
  }

  await forEachElement(source, (element) => {
    if (STATE_FIELDS.has(element.name)) fields.set(element.name, element);
    else if (HEADER_FIELDS.has(element.name)) header.set(element.name, element.text);
    else if (element.name === "OSV") readOsv(element.line);
    else if (element.name === "List_of_OSVs" && Number(element.attributes.count ?? count) !== count)
      notes.add(`the list counts ${quoted(element.attributes.count ?? "")} states, and the file has ${count}`);
  });
  if (!rows) throw new InputError(name, "its List_of_OSVs is empty. Check how it was made.");
  const satellites = [rows.finish(["m/s"], "free", notes)];
  const stated = statedFrame(name, "Ref_Frame", header.get("Ref_Frame"));
  const frame = settleFrame(name, satellites, { stated, usual: "earth-fixed" }, options, notes);
  const grade = gradeOfLabels(header.get("File_Type"), header.get("File_Name"), header.get("File_Description"));
  return { timeScale, frame, grade, satellites, notes: [...notes] };
}

/** Returns the satellite's name. `Mission` may be just "Sentinel-3", and then only `File_Name` tells S3A from S3B. */
function satelliteOf(header: ReadonlyMap<string, string>): string {
  const sentinel = /^S(\d[A-D])_/.exec(header.get("File_Name") ?? "")?.[1];
  return sentinel ? `Sentinel-${sentinel}` : header.get("Mission") || "unnamed";
}
