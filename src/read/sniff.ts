import { cutOff, InputError, quoted } from "../errors.ts";
import { type ByteSource, startsWith } from "./bytes/byte-source.ts";
import { compressionOf, unpackedHead } from "./bytes/compression.ts";
import { decodeText, JSON_START, LINE_BREAK } from "./bytes/text.ts";
import { type NetcdfFormat, netcdfFormatOf } from "./netcdf/netcdf-signature.ts";
import { hasOrbitVariables } from "./orbit/netcdf-sign.ts";
import { type OrbitFormat, orbitFormatOf, unreadOrbitFormat } from "./orbit/signatures.ts";
import { hasStateHeader, jsonNamesPositions } from "./state-table/header.ts";

/** What a file is, going by its first bytes alone. */
export type Content =
  | { readonly kind: "pass"; readonly format: NetcdfFormat }
  | { readonly kind: "orbit"; readonly format: OrbitFormat }
  /** `isData` marks an orbit in a format that altirel knows but does not read, which is no stray file. */
  | { readonly kind: "other"; readonly error: InputError; readonly isData?: true };

const SHORTEST_BYTES = 8;
const TEXT_HEAD_BYTES = 16384;
/** JSON stored by columns may not name its third coordinate until far into the file. */
const JSON_HEAD_BYTES = 1 << 23;

/** Takes the source as stored: a compressed one is judged by its content. */
export function sniff(source: ByteSource): Content {
  const other = (problem: string): Content => ({ kind: "other", error: new InputError(source.name, problem) });
  if (source.size === 0) return other("the file is empty. Download it again.");
  const packed = compressionOf(source) !== undefined;
  const unpacked = packed ? unpackedHead(source, TEXT_HEAD_BYTES) : undefined;
  const format = netcdfFormatOf((at, length) => unpacked?.subarray(at, at + length) ?? source.read(at, length));
  if (format)
    return hasOrbitVariables(source, format, unpacked)
      ? { kind: "orbit", format: "swot-vor" }
      : { kind: "pass", format };
  const head = unpacked ?? source.read(0, TEXT_HEAD_BYTES);

  const text = decodeText(head).trimStart();
  const orbitFormat = orbitFormatOf(text);
  if (orbitFormat) return { kind: "orbit", format: orbitFormat };
  const unread = unreadOrbitFormat(text);
  if (unread) return { kind: "other", error: new InputError(source.name, unread), isData: true };
  if (/^<(!doctype html|html|head|body)/i.test(text.replace(/^<\?xml[^>]*>\s*/, ""))) {
    const title = /<title>([^<]*)/i.exec(text)?.[1].trim();
    return other(
      `this is an HTML page${title ? ` titled ${quoted(title)}` : ""}, probably a login or error page. Check the address and your login, and download it again.`,
    );
  }
  if (JSON_START.test(text)) {
    const more = (): string => decodeText(unpackedHead(source, packed ? JSON_HEAD_BYTES / 64 : JSON_HEAD_BYTES));
    if (jsonNamesPositions(text) || jsonNamesPositions(more())) return { kind: "orbit", format: "state-json" };
  } else if (!text.includes("\0") && hasStateHeader(text.split(LINE_BREAK))) {
    return { kind: "orbit", format: "state-csv" };
  }
  if (startsWith(head, [0x50, 0x4b, 3, 4]))
    return other("this is a zip archive or a spreadsheet. Unpack it, or save it as CSV.");
  if (head.length < SHORTEST_BYTES)
    return { kind: "other", error: cutOff(source.name, `it holds only ${head.length} bytes`) };
  return other(
    `this is no NetCDF pass, orbit in a known format, or table with time, x, y and z columns: it starts with ${quoted(text.slice(0, 40))}. See docs/inputs.md.`,
  );
}
