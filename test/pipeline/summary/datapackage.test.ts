import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { summarize } from "../../../pipeline/index.ts";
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
