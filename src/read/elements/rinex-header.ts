/** The header that RINEX navigation and clock files share. */
import { cutOff, InputError, quoted } from "../../errors.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { type NumberedLine, numberedLines } from "./text-records.ts";

export interface RinexHeader {
  readonly version: number;
  /** The letter for the type of file: N for navigation data, G for those of GLONASS in version 2, C for clocks. */
  readonly type: string;
  readonly lines: readonly NumberedLine[];
}

/**
 * Yields the header of a RINEX file and the lines after it. Files that were joined end to end give one part each.
 * A part's `body` must be read before the next part is asked for. Versions from 2 to `newestMajor` are accepted.
 */
export function* rinexParts(
  source: ByteSource,
  newestMajor: number,
): Generator<{ header: RinexHeader; body: Iterable<NumberedLine> }> {
  const lines = numberedLines(source);
  let next = lines.next();
  function* linesBefore(label: RegExp): Generator<NumberedLine> {
    for (; !next.done && !label.test(next.value.text); next = lines.next()) yield next.value;
  }
  while (!next.done) {
    const { text, number } = next.value;
    const [versionText, type = ""] = text.trim().split(/\s+/);
    const version = Number(versionText);
    const advice = `Convert the file to a version from 2 to ${newestMajor}.`;
    if (!(version >= 2 && version < newestMajor + 1))
      throw new InputError(source.name, `line ${number}: RINEX version ${quoted(versionText)} is unknown. ${advice}`);
    next = lines.next();
    const header = { version, type: type[0], lines: [{ text, number }, ...linesBefore(/END OF HEADER$/)] };
    if (next.done) throw cutOff(source.name, `it ends at line ${header.lines.at(-1)?.number}, before END OF HEADER`);
    next = lines.next();
    yield { header, body: linesBefore(/RINEX VERSION \/ TYPE$/) };
  }
}
