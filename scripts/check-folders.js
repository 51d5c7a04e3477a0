/**
 * Fails if two folders of the source import each other, directly or round a longer circle. Imports of types count too.
 * The entries of each folder are compared with each other, at every depth: a subfolder is one node, and so is a file.
 *
 *   node scripts/check-folders.js [FOLDER...]     (src and pipeline by default)
 */
import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";
import ts from "typescript";

/** Gives the two entries of one folder that hold the two files: "src/a/x.ts" and "src/b.ts" give "src/a/" and "src/b.ts". */
function entriesHolding(...files) {
  const [first, second] = files.map((file) => file.split(/(?<=\/)/));
  const depth = first.findIndex((part, k) => part !== second[k]);
  return [first, second].map((parts) => parts.slice(0, depth + 1).join(""));
}

/** Gives a map from each entry to a map from the entries that it imports to the imports that do so. */
function importGraph(roots) {
  const graph = new Map();
  const paths = roots.flatMap((root) =>
    readdirSync(root, { recursive: true }).map((path) => posix.join(root, ...path.split(sep))),
  );
  for (const file of paths.filter((path) => path.endsWith(".ts")).sort()) {
    for (const { fileName } of ts.preProcessFile(readFileSync(file, "utf8")).importedFiles) {
      if (!fileName.startsWith(".")) continue;
      const target = posix.join(posix.dirname(file), fileName);
      const [from, to] = entriesHolding(file, target);
      const edges = graph.get(from) ?? new Map();
      graph.set(from, edges.set(to, [...(edges.get(to) ?? []), `${file} imports ${target}`]));
    }
  }
  return graph;
}

/** Gives a shortest circle through an entry, as a list that starts and ends with it, or undefined. */
function circleThrough(graph, start) {
  const routes = [[start]];
  const reached = new Set();
  for (const route of routes) {
    for (const next of graph.get(route.at(-1))?.keys() ?? []) {
      if (next === start) return [...route, start];
      if (!reached.has(next)) routes.push([...route, next]);
      reached.add(next);
    }
  }
}

const graph = importGraph(process.argv.length > 2 ? process.argv.slice(2) : ["src", "pipeline"]);
const reported = new Set();
for (const entry of graph.keys()) {
  const circle = !reported.has(entry) && circleThrough(graph, entry);
  if (!circle) continue;
  console.error(`These import each other: ${circle.join(" → ")}`);
  for (const [k, to] of circle.slice(1).entries()) {
    const imports = graph.get(circle[k]).get(to);
    for (const line of imports.slice(0, 5)) console.error(`  ${line}`);
    if (imports.length > 5) console.error(`  and ${imports.length - 5} more from ${circle[k]} to ${to}`);
    reported.add(to);
  }
  process.exitCode = 1;
}
