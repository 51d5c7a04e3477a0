/** Tells from its first bytes whether a file is a pass, an orbit or something else. */
import { cutOff, InputError, quoted } from "../errors.ts";
import { type ByteSource, startsWith } from "./bytes/byte-source.ts";
import { compressionOf, unpackedHead } from "./bytes/compression.ts";
import { decodeText } from "./bytes/text.ts";
import { type ElementOrClockFormat, elementOrClockFormatOf, notAnOrbit } from "./elements/element-formats.ts";
import { type NetcdfFormat, netcdfFormatOf } from "./netcdf/netcdf-signature.ts";
import type { OrbitFormat } from "./orbit/orbit-file.ts";
import { findOrbitFormat, UNREAD_FORMATS } from "./orbit-formats.ts";

/** What a file holds. */
export type Content =
  | { readonly kind: "pass"; readonly format: NetcdfFormat }
  | { readonly kind: "orbit"; readonly format: OrbitFormat }
  | {
      readonly kind: "other";
      readonly error: InputError;
      /** Set for a file that may hold data but that altirel cannot read. Such a file is never just skipped. */
      readonly isData?: true;
      /** The format of a file of orbital elements or clocks. Other commands read these, and `run` skips them. */
      readonly sidecar?: ElementOrClockFormat;
    };

const SHORTEST_BYTES = 8;
const HEAD_BYTES = 16384;
/** How far a format may look into a file when the start is not enough. */
const LONG_HEAD_BYTES = 1 << 23;

/** Tells what a source holds. A compressed source is judged by its unpacked content. */
export function sniff(source: ByteSource): Content {
  const other = (problem: string) => ({ kind: "other", error: new InputError(source.name, problem) }) as const;
  if (source.size === 0) return other("the file is empty. Download it again.");
  const unpacked = compressionOf(source) && unpackedHead(source, HEAD_BYTES);
  const container = netcdfFormatOf((at, length) => unpacked?.subarray(at, at + length) ?? source.read(at, length));
  if (container) {
    const format = findOrbitFormat((entry) => entry.matchesNetcdf?.(source, container, unpacked));
    return format ? { kind: "orbit", format } : { kind: "pass", format: container };
  }

  const head = unpacked ?? source.read(0, HEAD_BYTES);
  const text = decodeText(head).trimStart();
  const sidecar = elementOrClockFormatOf(text);
  if (sidecar) return { ...other(notAnOrbit(sidecar)), sidecar };
  const [, unread, advice] = UNREAD_FORMATS.find(([signature]) => signature.test(text)) ?? [];
  if (unread) return { ...other(`this is ${unread}, which altirel does not read. ${advice}`), isData: true };
  if (/^<(!doctype html|html|head|body)/i.test(text.replace(/^<\?xml[^>]*>\s*/, ""))) {
    const title = /<title>([^<]*)/i.exec(text)?.[1].trim();
    const page = `an HTML page${title ? ` titled ${quoted(title)}` : ""}, probably a login or error page`;
    return other(`this is ${page}. Check the address and your login, and download it again.`);
  }
  const more = (): string => decodeText(unpackedHead(source, unpacked ? LONG_HEAD_BYTES / 64 : LONG_HEAD_BYTES));
  const format = findOrbitFormat((entry) => entry.matchesText?.(text, more));
  if (format) return { kind: "orbit", format };
  if (startsWith(head, [0x50, 0x4b, 3, 4]))
    return other("this is a zip archive or a spreadsheet. Unpack it, or save it as CSV.");
  if (head.length < SHORTEST_BYTES) return other(cutOff(source.name, `it holds only ${head.length} bytes`).problem);
  const expected = "a NetCDF pass, a known format of orbits, elements or clocks, or a table with time, x, y and z";
  const found = quoted(text.slice(0, 40));
  return other(`this is not ${expected}: it starts with ${found}. See docs/inputs.md and docs/orbits.md.`);
}
