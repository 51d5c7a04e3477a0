/**
 * Loads a bundle of dist/cli with the bytecode that the build made for it, so that no thread has to parse it. Under any
 * other Node than the build's, the source is parsed as usual.
 */
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const FOLDER = join(__dirname, "../dist/cli");

const sourcePath = (name) => join(FOLDER, `${name}.bundle.js`);
const bytecodePath = (name) => join(FOLDER, `${name}.${process.versions.v8}-${process.platform}-${process.arch}.bin`);

function compile(name) {
  const cachedData = existsSync(bytecodePath(name)) ? readFileSync(bytecodePath(name)) : undefined;
  return new Script(readFileSync(sourcePath(name), "utf8"), { filename: `${name}.bundle.js`, cachedData });
}

/** Runs a bundle, and gives its exports. */
function load(name) {
  const bundle = { exports: {} };
  // A script from bytecode cannot call `import` itself.
  compile(name).runInThisContext()(bundle, require, FOLDER, (specifier) => import(specifier));
  return bundle.exports;
}

module.exports = { bytecodePath, compile, load, sourcePath };
