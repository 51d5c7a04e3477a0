/** Simulated states as Earth Explorer XML, as an OEM and as a SWOT orbit. */
import { STATE_COMPONENTS } from "../../src/orbit/states.ts";
import { UNIX_AT_2000_S } from "../../src/time/calendar.ts";
import { encodeClassic } from "../../src/write/netcdf/classic-writer.ts";

export const iso = (seconds) => new Date(Math.round((seconds + UNIX_AT_2000_S) * 1000)).toISOString().slice(0, -1);
const valuesAt = (states, i) => STATE_COMPONENTS.map((key) => states[key][i]);

export function earthExplorer(states, qualityAt = (_i) => "NOMINAL") {
  const osvs = Array.from(states.taiS, (taiS, i) => {
    const fields = ["X", "Y", "Z", "VX", "VY", "VZ"].map(
      (name, k) => `<${name} unit="${k < 3 ? "m" : "m/s"}">${valuesAt(states, i)[k].toFixed(7)}</${name}>`,
    );
    return `<OSV><TAI>TAI=${iso(taiS)}</TAI><UTC>UTC=${iso(taiS - 35)}</UTC>${fields.join("")}<Quality>${qualityAt(i)}</Quality></OSV>`;
  });
  return [
    '<?xml version="1.0"?>',
    "<Earth_Explorer_File><Earth_Explorer_Header>",
    "<Fixed_Header><File_Name>SIMULATED</File_Name><Mission>Sentinel-3A</Mission></Fixed_Header>",
    "<Variable_Header><Ref_Frame>EARTH_FIXED</Ref_Frame></Variable_Header>",
    `</Earth_Explorer_Header><Data_Block><List_of_OSVs count="${osvs.length}">`,
    ...osvs,
    "</List_of_OSVs></Data_Block></Earth_Explorer_File>\n",
  ].join("\n");
}

/** `timeOf` writes a TAI time in the segment's own scale. */
export function oemSegment(states, metadata = {}, timeOf = iso) {
  const all = {
    OBJECT_NAME: "JASON 2",
    CENTER_NAME: "EARTH",
    REF_FRAME: "ITRF2014",
    TIME_SYSTEM: "TAI",
    START_TIME: timeOf(states.taiS[0]),
    STOP_TIME: timeOf(states.taiS.at(-1)),
    ...metadata,
  };
  const rows = Array.from(states.taiS, (taiS, i) =>
    [timeOf(taiS), ...valuesAt(states, i).map((value) => (value / 1e3).toFixed(10))].join(" "),
  );
  return ["META_START", ...Object.entries(all).map((pair) => pair.join(" = ")), "META_STOP", ...rows].join("\n");
}

export const oem = (...parts) => ["CCSDS_OEM_VERS = 2.0", "ORIGINATOR = SIMULATED", ...parts, ""].join("\n");

/** In classic NetCDF. `more` has further variables along time, or other values for these. */
export function swotOrbit(states, more = {}) {
  const count = states.taiS.length;
  const vectors = (from) => Array.from(states.taiS, (_, i) => valuesAt(states, i).slice(from, from + 3)).flat();
  const variables = { time: states.taiS.map((taiS) => taiS - 35), position: vectors(0), velocity: vectors(3), ...more };
  return encodeClassic({
    dimensions: { time: count, statedim: 3 },
    attributes: { mission_name: "SWOT", reference_frame: "ITRF14" },
    variables: Object.entries(variables).map(([name, values]) => ({
      name,
      type: "float64",
      dimensions: values.length === count ? ["time"] : ["time", "statedim"],
      attributes: name.startsWith("time") ? { units: "seconds since 2000-01-01 00:00:00.0" } : {},
      values: Array.from(values),
    })),
  });
}
