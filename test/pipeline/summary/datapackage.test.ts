import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { summarize } from "../../../pipeline/index.ts";
import { dataPackagePieces } from "../../../pipeline/summary/datapackage.ts";
import { packagePath } from "../../../src/package-files.ts";
import { folderWith, SAMPLES } from "../../support/cli.ts";
import { job } from "../../support/job.ts";

const FIXTURES = readdirSync(packagePath("test/fixtures")).filter((name) => name.startsWith("version-"));

function expectHeadersToFitSchemas(out) {
  const { resources } = JSON.parse(readFileSync(join(out, "datapackage.json"), "utf8"));
  const tables = resources.filter(({ format }) => format === "csv");
  expect(tables.some(({ path }) => path.includes("/"))).toBe(true);
  for (const { path, schema } of tables)
    expect(schema.fields.map(({ name }) => name).join()).toBe(readFileSync(join(out, path), "utf8").split("\n")[0]);
}

test.each(FIXTURES)("each schema fits its file's header in a folder of %s, also beside new outputs", async (name) => {
  const out = folderWith();
  cpSync(packagePath(`test/fixtures/${name}/results`), out, { recursive: true });
  await summarize(out);
  expectHeadersToFitSchemas(out);
  await job(SAMPLES, out);
  expectHeadersToFitSchemas(out);
});

test("a large package comes in small pieces, shares its schemas, and leaves out results without a file", () => {
  const results = Array.from({ length: 5000 }, (_, k) => ({
    id: String(k).padEnd(16, "x"),
    output: [`saral/c001/p${k}.csv`, `saral/c001/p${k}.csv`, `saral/c001/p${k}.parquet`, ""][k % 4],
    hasComponents: false,
    settings: { algorithm: 1 + (k % 2) },
  }));
  const files = dataPackagePieces(results, {});
  const pieces = [...files.get("datapackage.json")];
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(70000);
  expect([...files.get("datapackage.json")]).toEqual(pieces);
  const passes = JSON.parse(pieces.join("")).resources.filter(({ path }) => path.includes("/") || !path);
  expect(passes).toHaveLength(3750);
  const fieldsOf = ({ schema }) => schema && JSON.parse([...files.get(schema)].join("")).fields.length;
  expect(passes.slice(0, 3).map((pass) => [pass.format, fieldsOf(pass)])).toEqual([
    ["csv", 24],
    ["csv", 27],
    ["parquet", undefined],
  ]);
});
