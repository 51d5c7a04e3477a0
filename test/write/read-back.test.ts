import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/errors.ts";
import { memorySource } from "../../src/read/bytes/byte-source.ts";
import { FORMATS, OUTPUT_FORMATS } from "../../src/write/formats.ts";
import { sampleOutput } from "../../src/write/read-back.ts";
import { folderWith, largestDifference, numbers, parseCsv } from "../support/cli.ts";
import { job } from "../support/job.ts";
import { passBytes } from "../support/simulated.ts";

const input = folderWith({ "a.nc": passBytes() });

async function outputIn(format) {
  const { out, column } = await job(input, undefined, { format });
  const [path] = column("output");
  return { path, bytes: readFileSync(join(out, path)) };
}

describe.each(OUTPUT_FORMATS.filter((format) => FORMATS[format].ending))("an output in %s", (format) => {
  test("reads back as the rows of the CSV", async () => {
    const rows = parseCsv((await outputIn("csv")).bytes.toString()).filter((_, row) => row % 11 === 0);
    const { path, bytes } = await outputIn(format);
    const { records, utcS, isFlagged, columns } = await sampleOutput(memorySource(path, bytes), 10);
    expect([records, isFlagged]).toEqual([100, Array(10).fill(false)]);
    const csvUtcS = rows.map((row) => (Date.parse(row.time_utc) - Date.UTC(2000, 0)) / 1000);
    expect(largestDifference(utcS, csvUtcS)).toBeLessThan(1e-3);
    for (const name of ["lat_deg", "alt_m", "rv_ns", "net_corr_m"])
      expect(largestDifference(columns[name], numbers(rows, name))).toBe(0);
  });

  test("is refused when it is cut short", async () => {
    const { path, bytes } = await outputIn(format);
    await expect(sampleOutput(memorySource(path, bytes.subarray(0, -900)), 10)).rejects.toBeInstanceOf(InputError);
  });
});
