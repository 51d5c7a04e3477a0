/** The commands that print a table and keep no results folder, with their options and help. */
import type { Option } from "commander";
import type { CommandSpec } from "../invocation.ts";
import { configOption, gravityOptions, logOptions, option, readingOptions } from "../option-groups.ts";
import { names, numberIn, oneOf, utcText } from "../option-values.ts";

const tableFormat = (): Option =>
  option("--format <format>", "table (default), csv or json", oneOf(["table", "csv", "json"]));
const plot = (): Option => option("--plot <file>", "also write the figures as one HTML page");
const satellites = (): Option => option("--sat <ids>", "only these satellites, such as L27 or E14,E18", names);
const semiMajorAxis = numberIn(6378137, 1e9, "a semi-major axis in metres, above the Earth's radius");
const angle = numberIn(-360, 360, "an angle in degrees");
const frequency = numberIn(1e-9, 1e18, "a positive frequency in Hz");

export const TABLE_COMMANDS: readonly CommandSpec[] = [
  {
    usage: "orbit <file...>",
    summary: "write the clock terms at every epoch of an orbit, as CSV",
    options: [
      satellites(),
      option("--step <seconds>", "resample at this step", numberIn(0.001, 1e7, "a positive number of seconds")),
      option("--elements <file...>", "add the term from these almanacs, RINEX navigation files or TLEs"),
      option("-o, --out <file>", "write here instead of to stdout"),
      plot(),
      ...gravityOptions(),
      ...readingOptions(),
      ...logOptions(),
    ],
    examples: [
      "orbit ssaja320.b19360.e20005.DG_.sp3.Z --step 10 --out jason-3.csv",
      "orbit mgex.sp3.gz --sat E18 --plot e18.html > e18.csv",
      "orbit mgex.sp3.gz --elements BRDC00IGS_R_20230010000_01D_MN.rnx.gz --out compared.csv",
    ],
    load: () => import("./orbit-command.ts"),
  },
  {
    usage: "predict [name...]",
    summary:
      "predict the constant and periodic effects from orbital elements: of the catalogue, or of almanacs, RINEX navigation files and TLEs",
    options: [
      option("--a <metres>", "semi-major axis", semiMajorAxis),
      option("--e <number>", "eccentricity", numberIn(0, 0.999, "an eccentricity from 0 to 0.999")),
      option("--i <degrees>", "inclination", numberIn(0, 180, "an inclination from 0 to 180 degrees")),
      option("--perigee <degrees>", "argument of perigee, for the phase of the J2 term", angle),
      option("--frequency <hz>", "also give what to set an oscillator of this frequency to", frequency),
      satellites(),
      option("--at <utc>", "take each satellite's set nearest to this time, not its first", utcText),
      option("--all", "give every set of the files, as CSV; --plot then draws the term over time"),
      option("--series", "give the curve over one revolution, as CSV"),
      tableFormat(),
      plot(),
      configOption(),
    ],
    examples: [
      "predict jason-2 saral",
      "predict --a 26561750 --e 0.01 --i 55 --frequency 10.23e6",
      "predict galileo-5-6 --series --plot galileo.html",
      "predict brdc1820.10n.gz --sat G02,G14 --at 2010-07-01T12:00",
      "predict saral.tle --all --plot saral.html > saral.csv",
    ],
    load: () => import("./predict-command.ts"),
  },
  {
    usage: "clocks <sp3...>",
    summary:
      "fit the predicted terms to real clocks: those of GNSS, or a raw one in low orbit; RINEX clock files may stand beside the orbits",
    options: [
      satellites(),
      option("--raw", "for a clock from which nothing was removed: fit the eccentricity term too"),
      option("--clock <file>", "take the clock from this table of time and offset, not from the orbit"),
      tableFormat(),
      plot(),
      ...readingOptions(),
    ],
    examples: [
      "clocks ESA0MGNFIN_20213460000_01D_05M_ORB.SP3.gz",
      "clocks mgex/ --plot days.html",
      "clocks GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz GRG0MGXFIN_20201770000_01D_30S_CLK.CLK.gz",
      "clocks grace-fo.sp3 --raw --clock offsets.csv",
    ],
    load: () => import("./clocks-command.ts"),
  },
  {
    usage: "inspect <file...>",
    summary: "say what a file is, its span, and what would be used from it",
    options: [option("--format <format>", "text (default) or json", oneOf(["text", "json"])), ...readingOptions()],
    examples: ["inspect downloads/"],
    load: () => import("./inspect-command.ts"),
  },
];
