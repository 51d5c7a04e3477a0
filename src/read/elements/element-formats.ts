/** The formats of orbital elements and of GNSS clocks, and how the text of each begins. No reader is loaded here. */

/** A format of orbital elements. AGP and AGL are the GPS and GLONASS almanacs of the Russian IAC. */
export type ElementFormat = "yuma" | "sem" | "agp" | "agl" | "galileo-xml" | "rinex-navigation" | "tle";

/** The files that `predict`, `orbit --elements` and `clocks` read, and that `run` has no use for. */
export type ElementOrClockFormat = ElementFormat | "rinex-clock";

/** The first line of a block of an AGP or AGL file: the day, month, year and second at which it was received. */
export const IAC_BLOCK_START = /^ *\d\d? +\d\d? +\d{4} +\d+(?: +[^\s\d+.-].*)?$/;

const iacStart = (numbers: number): RegExp =>
  new RegExp(`${IAC_BLOCK_START.source.slice(0, -1)}\\n *\\d+(?: +[-+.\\dDE]+){${numbers - 1}}$`, "im");

/** Each signature is tested on the first lines that are not blank, without the blanks at their ends. */
export const ELEMENT_AND_CLOCK_FORMATS: Readonly<Record<ElementOrClockFormat, { title: string; signature: RegExp }>> = {
  yuma: { title: "YUMA almanac", signature: /^(\*+ *Week +\d+ +almanac for|(.*\n)? *ID: *\d+\n *Health:)/i },
  sem: { title: "SEM almanac", signature: /^\d+( .*)?\n *\d+ +\d+\n( *\d+\n){2,3} *\d?\.\d+[DE][+-]\d+ /i },
  agp: { title: "IAC almanac of GPS (AGP)", signature: iacStart(11) },
  agl: { title: "IAC almanac of GLONASS (AGL)", signature: iacStart(10) },
  "galileo-xml": { title: "Galileo almanac in XML", signature: /^<[\s\S]*<(\w+:)?svAlmanac[\s>]/ },
  "rinex-navigation": { title: "RINEX navigation file", signature: /^\d[\d.]* +[NGH].*RINEX VERSION/ },
  "rinex-clock": { title: "RINEX clock file", signature: /^\d[\d.]* +C.*RINEX VERSION/ },
  tle: {
    title: "two-line element set (TLE)",
    signature:
      /^(.{0,80}\n)?(1 [\dA-Z ][\d ]{3}\d[UCS ] .{8} [\d ]{5}\.\d|(1 .*\n)?2 [\dA-Z ][\d ]{3}\d [\d ]{3}\.\d{4} [\d ]{3}\.\d{4} \d{7} )/,
  },
};

/** Tells the format of a file of elements or clocks from the start of its text. Any other file gives undefined. */
export function elementOrClockFormatOf(head: string): ElementOrClockFormat | undefined {
  const lines = head.split(/[\r\n]+/).map((line) => line.trimEnd());
  const text = lines.filter(Boolean).join("\n").trimStart();
  const formats = Object.keys(ELEMENT_AND_CLOCK_FORMATS) as ElementOrClockFormat[];
  return formats.find((format) => ELEMENT_AND_CLOCK_FORMATS[format].signature.test(text));
}

/** Returns the message for a user who gave such a file where a pass or a precise orbit was expected. */
export function notAnOrbit(format: ElementOrClockFormat): string {
  const advice =
    format === "rinex-clock"
      ? "Give it to `altirel clocks`, together with the SP3 orbit of the same day."
      : "It is too coarse for altimetry. Give it to `altirel predict`, or to `altirel orbit` with --elements.";
  return `this is not a pass or a precise orbit: its format is ${ELEMENT_AND_CLOCK_FORMATS[format].title}. ${advice}`;
}
