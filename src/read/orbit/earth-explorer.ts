import { badLine, InputError, quoted } from "../../errors.ts";
import { parseDateText } from "../../time/date-text.ts";
import type { LeapTable } from "../../time/leap-seconds.ts";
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

export async function readEarthExplorer(source: ByteSource, options: OrbitReadOptions): Promise<OrbitContents> {
  const { name } = source;
  const header = new Map<string, string>();
  const notes = new Set<string>();
  const osv = new Osv(name, options.leaps);
  let rows: StateRows | undefined;
  let timeScale = "tai" as "tai" | "utc";
  let count = 0;

  await forEachElement(source, (element) => {
    if (STATE_FIELDS.has(element.name)) osv.fields.set(element.name, element);
    else if (HEADER_FIELDS.has(element.name)) header.set(element.name, element.text);
    else if (element.name === "OSV") {
      osv.line = element.line;
      rows ??= new StateRows(name, satelliteOf(header));
      const prefersUtc = header.get("Time_Reference") === "UTC";
      timeScale = osv.fields.has("TAI") && !(prefersUtc && osv.fields.has("UTC")) ? "tai" : "utc";
      const taiS = osv.taiS(timeScale);
      // If the file was made before a leap second was announced, its TAI and UTC differ by the wrong amount.
      if (count++ === 0 && osv.fields.has("TAI") && osv.fields.has("UTC")) {
        const apartS = Math.abs(osv.taiS("tai") - osv.taiS("utc"));
        const disagreement = `its TAI and UTC disagree by ${Number(apartS.toFixed(3))} s with the leap-second table`;
        if (apartS > 1e-3) notes.add(`${disagreement}; its ${timeScale.toUpperCase()} is used`);
      }
      rows.addPosition(osv.line, taiS, osv.number("X"), osv.number("Y"), osv.number("Z"));
      if (osv.fields.has("VX")) rows.addVelocity(osv.number("VX"), osv.number("VY"), osv.number("VZ"));
      rows.addQuality(osv.fields.get("Quality")?.text ?? "");
      osv.fields.clear();
    } else if (element.name === "List_of_OSVs" && Number(element.attributes.count ?? count) !== count)
      notes.add(`the list counts ${quoted(element.attributes.count ?? "")} states, and the file has ${count}`);
  });

  if (!rows) throw new InputError(name, "its List_of_OSVs is empty. Check how it was made.");
  const satellites = [rows.finish({ stated: "m/s", mayDiffer: false }, "free", notes)];
  const stated = statedFrame(name, "Ref_Frame", header.get("Ref_Frame"));
  const frame = settleFrame(name, satellites, { stated, usual: "earth-fixed" }, options, notes);
  const grade = gradeOfLabels(header.get("File_Type"), header.get("File_Name"), header.get("File_Description"));
  return { timeScale, frame, grade, satellites, notes: [...notes] };
}

/** The satellite's name. `Mission` may be just "Sentinel-3", and then only `File_Name` tells S3A from S3B. */
function satelliteOf(header: ReadonlyMap<string, string>): string {
  const sentinel = /^S(\d[A-D])_/.exec(header.get("File_Name") ?? "")?.[1];
  return sentinel ? `Sentinel-${sentinel}` : header.get("Mission") || "unnamed";
}

/** The fields of one orbit state vector (OSV). */
class Osv {
  readonly fields = new Map<string, XmlElement>();
  /** The line on which the OSV ends. */
  line = 0;

  constructor(
    readonly file: string,
    readonly leaps: LeapTable,
  ) {}

  taiS(scale: "tai" | "utc"): number {
    const name = scale.toUpperCase();
    const field = this.#field(name);
    const date = parseDateText(field.text.replace(`${name}=`, ""), "dmy");
    if (!date) this.#fail(field, `a time such as ${name}=2019-12-28T08:54:00`);
    return toTai(this.leaps, scale, date.minuteS, date.second);
  }

  /** Returns the value of a field in m or m/s. */
  number(name: string): number {
    const field = this.#field(name);
    const value = parseDecimal(field.text) * (TO_SI.get(field.attributes.unit ?? "m") ?? Number.NaN);
    return Number.isNaN(value) ? this.#fail(field, "a number in m, km, m/s or km/s") : value;
  }

  #field(name: string): XmlElement {
    const field = this.fields.get(name);
    if (field) return field;
    throw new InputError(this.file, `line ${this.line}: the OSV that ends here has no ${name}. Download it again.`);
  }

  #fail({ line, name, text, attributes }: XmlElement, expected: string): never {
    throw badLine(
      this.file,
      line,
      `${expected} in ${name}`,
      `${text} ${attributes.unit ?? ""}`.trim(),
      "Fix the value.",
    );
  }
}
