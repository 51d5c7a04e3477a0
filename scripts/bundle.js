/**
 * Bundles the command, its worker and the report's page. Loading a few hundred small modules, once in each thread,
 * would take longer than a cycle's arithmetic.
 */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** These packages are bundled, because every run needs them. The others stay in node_modules, and load when they are first used. */
const BUNDLED = ["commander", "netcdfjs", "papaparse", "zod"];

export function licenceOf(name) {
  const file = readdirSync(`node_modules/${name}`).find((entry) => /^licen[cs]e/i.test(entry));
  return readFileSync(`node_modules/${name}/${file}`, "utf8");
}

/** Gives the licences of the packages that went into a bundle. Packages with the same licence text share one copy. */
function licencesIn({ metafile }) {
  const names = Object.keys(metafile.inputs).flatMap(
    (path) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
  );
  const namesByLicence = new Map();
  for (const name of [...new Set(names)].sort())
    namesByLicence.set(licenceOf(name), [...(namesByLicence.get(licenceOf(name)) ?? []), name]);
  return Array.from(namesByLicence, ([licence, sharing]) => `${sharing.join(", ")}\n\n${licence}`).join("\n\n");
}

export async function bundle() {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const common = { bundle: true, metafile: true, logLevel: "warning", legalComments: "none" };
  const [command, page] = await Promise.all([
    build({
      ...common,
      entryPoints: { main: "pipeline/cli/main.ts", worker: "pipeline/workers/worker.ts" },
      outdir: "dist/cli",
      outExtension: { ".js": ".cjs" },
      platform: "node",
      target: "node20",
      external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
      minifyWhitespace: true,
      minifySyntax: true,
      // CommonJS starts faster than ES modules, but has no import.meta.
      define: { "import.meta.url": "__filename" },
    }),
    build({
      ...common,
      entryPoints: ["src/report/page/page-script.ts", "src/report/page/style.css"],
      outdir: "dist/page",
      minify: true,
    }),
  ]);
  writeFileSync("dist/cli/THIRD-PARTY-LICENCES.txt", licencesIn(command));
  // The page's script is copied into every report, so it carries its licences itself.
  writeFileSync(
    "dist/page/page-script.js",
    `/* Includes\n${licencesIn(page)}*/\n${readFileSync("dist/page/page-script.js", "utf8")}`,
  );
}
