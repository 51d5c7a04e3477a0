/** Parquet outputs, as DuckDB and polars read them. */
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import polars from "nodejs-polars";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../src/package-files.ts";
import { memorySource } from "../../src/read/bytes/byte-source.ts";
import { calendarSeconds } from "../../src/time/calendar.ts";
import { PASS_COLUMNS } from "../../src/write/columns.ts";
import { FORMATS } from "../../src/write/formats.ts";
import { contentsOf, folderWith, parseCsv, readCsv, runJob, SAMPLES } from "../support/cli.ts";
import { job } from "../support/job.ts";
import { describeReal, realFile } from "../support/real-data.ts";
import { passBytes, START_S, tables, times } from "../support/simulated.ts";

const duckDb = await (await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" })).connect();
const query = async (sql) => (await duckDb.runAndReadAll(sql)).getRowObjectsJS();

/** Each reader gives the rows of a file, with times in microseconds since 1970. */
const READERS = {
  DuckDB: (path) => query(`SELECT * REPLACE (epoch_us(time_utc) AS time_utc) FROM '${path}'`),
  polars: (path) => polars.readParquet(path).withColumn(polars.col("time_utc").cast(polars.Int64)).toRecords(),
};

/** Prints a row as the CSV prints it. */
function printed(row, names) {
  const microseconds = Number(row.time_utc);
  const second = new Date(Math.floor(microseconds / 1e6) * 1e3).toISOString().slice(0, 19);
  const time = `${row.leap_second ? second.replace(/59$/, "60") : second}.${String(microseconds % 1e6).padStart(6, "0")}Z`;
  const cellOf = ({ name, decimals }) => (decimals ? row[name]?.toFixed(decimals) : row[name]?.toString()) ?? "";
  const cells = PASS_COLUMNS.filter(({ name }) => names.includes(name)).map((column) => [column.name, cellOf(column)]);
  return { ...Object.fromEntries(cells), time_utc: time };
}

async function expectSameRows(path, csvRows) {
  const names = Object.keys(csvRows[0] ?? {});
  for (const read of Object.values(READERS))
    expect((await read(path)).map((row) => JSON.stringify(printed(row, names)))).toEqual(
      csvRows.map((row) => JSON.stringify(row)),
    );
}

/** Compares every output with its CSV, and gives the largest ratio of their sizes. */
async function compareWithCsv(input) {
  const [csv, parquet] = [await job(input), await job(input, undefined, { format: "parquet" })];
  const ratios = [];
  for (const [k, output] of csv.column("output").entries()) {
    const path = join(parquet.out, parquet.column("output")[k]);
    await expectSameRows(path, readCsv(csv.out, output));
    ratios.push(statSync(path).size / statSync(join(csv.out, output)).size);
  }
  expect(ratios.length).toBeGreaterThan(0);
  return Math.max(...ratios);
}

test("a whole simulated pass has the CSV's digits in at most 0.4 of its bytes", async () =>
  expect(await compareWithCsv(folderWith({ "a.nc": passBytes({ taiS: times(START_S + 600, 3300) }) }))).toBeLessThan(
    0.4,
  ));

describeReal("a real pass has the CSV's digits in at most 0.4 of its bytes", () =>
  test.each([
    ["whole/jason2-igdr", "JA2"],
    ["passes/sentinel6", "114_103"],
  ])("%s", async (folder, part) => expect(await compareWithCsv(realFile(folder, part))).toBeLessThan(0.4)),
);

test("no record, a flagged record and a missing pass number read back", () => {
  const taiS = Float64Array.of(...times(START_S + 600, 50), START_S + 600);
  const repeated = passBytes({ taiS, attributes: { pass_number: undefined } });
  return compareWithCsv(folderWith({ "empty.nc": passBytes({ taiS: times(0, 0) }), "repeated.nc": repeated }));
});

describe("a table with huge values and a leap second", async () => {
  const taiS = times(calendarSeconds(2017, 1, 1) + 34.25, 8, 0.5);
  const values = Float64Array.of(1e-7, -1e-6, 16.000001, -12345.678901, 987654321.123456, 1e20, Number.NaN, 1 / 3);
  const table = {
    identity: { mission: "jason-3", cycle: 32, pass: 1 },
    stateSource: "track",
    taiS,
    columns: Object.fromEntries(PASS_COLUMNS.map(({ key }) => [key, values])),
    flags: new Uint8Array(8),
  };
  const context = { leaps: tables.leaps, gravity: { name: "EGM2008", degree: 20 } };
  const bytesIn = async (format) =>
    Buffer.concat(Array.from(await FORMATS[format].write(table, context), (chunk) => Buffer.from(chunk)));
  const bytes = await bytesIn("parquet");
  const path = join(folderWith({ "a.parquet": bytes }), "a.parquet");

  test("loses no digit, and marks second 60", async () => {
    const rows = parseCsv((await bytesIn("csv")).toString());
    expect(rows.filter((row) => row.time_utc.includes("T23:59:60."))).toHaveLength(2);
    await expectSameRows(path, rows);
  });

  test("gives second 60 back to our own reader", async () => {
    const { times: read } = await FORMATS.parquet.read(memorySource(path, bytes), () => [3, 4, 5, 6]);
    expect(read.map(({ second }) => second)).toEqual([59.75, 60.25, 60.75, 0.25]);
  });

  test("has a UTC timestamp, and its units in the metadata", async () => {
    expect(await query(`SELECT DISTINCT typeof(time_utc) AS t, typeof(cycle) AS c FROM '${path}'`)).toEqual([
      { t: "TIMESTAMP WITH TIME ZONE", c: "INTEGER" },
    ]);
    const [{ units }] = await query(
      `SELECT decode(value) AS units FROM parquet_kv_metadata('${path}') WHERE key = 'units'`,
    );
    expect(JSON.parse(units)).toMatchObject({ rv_ns: "ns", alt_rate_m_s: "m s-1" });
  });
});

test("the bytes are the same in every run, on any number of threads", () => {
  const [one, two] = ["1", "2"].map((jobs) => runJob(SAMPLES, "--format", "parquet", "--jobs", jobs).out);
  const outputs = (out) => contentsOf(out, (path) => path.endsWith(".parquet"));
  expect(Object.keys(outputs(one))).toHaveLength(6);
  expect(outputs(two)).toEqual(outputs(one));
});

describe("a folder with and without components, and with a superseded pass", async () => {
  const withComponent = (variables) => {
    variables.cog_corr = { values: variables.alt.values.map(() => 0.5), attributes: { units: "m" } };
  };
  const input = folderWith({
    "a.nc": passBytes(),
    "a-interim.nc": passBytes({ attributes: { title: "IGDR - simulated" } }),
    "b.nc": passBytes({ taiS: times(START_S + 4000, 60), attributes: { pass_number: 2 }, edit: withComponent }),
  });
  const { out, column } = await job(input, undefined, { format: "parquet" });
  const glob = join(out, "*/*/*.parquet");

  test("is one table in DuckDB and in polars", async () => {
    expect(await query(`SELECT count(*) AS n, count(cog_corr_m) AS cog FROM '${glob}'`)).toEqual([
      { n: 260n, cog: 60n },
    ]);
    const frame = polars.scanParquet(glob).collectSync();
    expect([frame.height, frame.getColumn("cog_corr_m").nullCount()]).toEqual([260, 200]);
  });

  test("gives the guide's query only the passes that count", async () => {
    expect(column("status").sort()).toEqual(["ok", "ok", "superseded"]);
    const [, sql] = /```sql\n(.*?)```/s.exec(readFileSync(packagePath("docs/guide.md"), "utf8"));
    expect(await query(sql.replaceAll("'results-parquet/", `'${out}/`))).toMatchObject([
      { mission: "jason-2", cycle: 7, records: 160n },
    ]);
  });
});
