/**
 * The last step of the build, after tsc has written the library. The command and its worker are bundled because
 * loading a few hundred small modules, once in each thread, takes longer than a cycle's arithmetic.
 */
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { build } from "esbuild";
import bundles from "../bin/bundle.cjs";

/** These find files beside themselves, or are needed too seldom to matter. */
const EXTERNAL = ["@napi-rs/nice", "h5wasm", "stream-json", "tinyglobby"];

for (const folder of ["dist/cli", "dist/page"]) rmSync(folder, { recursive: true, force: true });
mkdirSync("dist/cli/piscina", { recursive: true });
writeFileSync("dist/cli/piscina/package.json", '{ "type": "commonjs" }\n');
const common = { bundle: true, metafile: true, logLevel: "warning", legalComments: "none" };
// minifySyntax inlines numeric constants, which a bundle would otherwise turn into variables.
const forNode = {
  ...common,
  platform: "node",
  target: "node20",
  external: EXTERNAL,
  minifyWhitespace: true,
  minifySyntax: true,
};

/** A bundle is one function, in the form that bin/bundle.cjs calls. */
async function buildForNode(name, entry) {
  const result = await build({
    ...forNode,
    entryPoints: [entry],
    write: false,
    define: { "import.meta.url": "bundleUrl", __dirname: "piscinaFolder" },
    banner: {
      js: `(function (module, require, bundleFolder, importModule) { "use strict";
        const bundleUrl = require("node:url").pathToFileURL(bundleFolder + "/").href;
        const piscinaFolder = bundleFolder + "/piscina";`,
    },
    footer: { js: "})" },
  });
  writeFileSync(bundles.sourcePath(name), result.outputFiles[0].text.replace(/\bimport\(/g, "importModule("));
  // V8 would otherwise leave each function uncompiled until its first call.
  setFlagsFromString("--no-lazy");
  const script = bundles.compile(name);
  setFlagsFromString("--lazy");
  writeFileSync(bundles.bytecodePath(name), script.createCachedData());
  return result;
}

const results = await Promise.all([
  buildForNode("main", "pipeline/cli/main.ts"),
  buildForNode("worker", "pipeline/worker.ts"),
  // piscina starts each thread with the worker.js in its __dirname.
  build({ ...forNode, entryPoints: ["node_modules/piscina/dist/worker.js"], outfile: "dist/cli/piscina/worker.js" }),
  build({
    ...common,
    entryPoints: ["src/report/page/main.ts", "src/report/page/style.css"],
    outdir: "dist/page",
    minify: true,
    banner: { js: `/* Includes uPlot.\n${licenceOf("uplot")}*/` },
  }),
]);

function licenceOf(name) {
  const file = readdirSync(`node_modules/${name}`).find((entry) => /^licen[cs]e/i.test(entry));
  return readFileSync(`node_modules/${name}/${file}`, "utf8");
}

const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const bundled = new Set(inputs.flatMap((path) => /node_modules\/([^/]+)/.exec(path)?.[1] ?? []));
writeFileSync(
  "dist/cli/THIRD-PARTY-LICENCES.txt",
  [...bundled]
    .sort()
    .map((name) => `${name}\n\n${licenceOf(name)}`)
    .join("\n\n"),
);
