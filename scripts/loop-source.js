/**
 * Gathers the functions that src/ gives to `compiled`, with all that they refer to, into one AssemblyScript source. That
 * language is TypeScript's syntax with machine types, so a formula is written once and only the edits below are needed.
 */
import { readdirSync, readFileSync } from "node:fs";
import ts from "typescript";

const ARRAY_TYPES = ["Float64Array", "Int32Array", "Uint8Array", "DataView"];
/** A constant up to this is an index or a count. A larger one is a quantity, whose products must not wrap. */
const LARGEST_INTEGER_CONSTANT = 65535;

const files = readdirSync("src", { recursive: true })
  .map((path) => `src/${path}`)
  .filter((path) => path.endsWith(".ts") && /\bcompiled\(\w/.test(readFileSync(path, "utf8")))
  .sort();
const program = ts.createProgram(files, { noLib: true, types: [], module: ts.ModuleKind.NodeNext });
const checker = program.getTypeChecker();

function declarationOf(node) {
  const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
  return (symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
}

const isArrayParameter = (node) => node && ts.isParameter(node) && ARRAY_TYPES.includes(node.type?.getText());
const isTopLevel = (node) =>
  node &&
  (ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node)) &&
  ts.isSourceFile(ts.isFunctionDeclaration(node) ? node.parent : node.parent.parent.parent);

function* descendants(node) {
  yield node;
  for (const child of node.getChildren()) yield* descendants(child);
}

/** A node's text in AssemblyScript. */
function translate(node) {
  // An array is an address, with its length in a parameter beside it.
  if (isArrayParameter(node)) return `${node.getText()}At, ${node.name.text}$length: i32`;
  if (ts.isPropertyAccessExpression(node) && node.name.text === "length") return `${node.expression.getText()}$length`;
  if (node.parent.arguments?.includes(node) && isArrayParameter(declarationOf(node)))
    return `${node.text}, ${node.text}$length`;
  // A quotient of integers is no integer.
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.SlashToken)
    return `f64(${translate(node.left)}) / f64(${translate(node.right)})`;
  // The least of two integers is one.
  if (ts.isPropertyAccessExpression(node) && /^Math\.(min|max|abs|floor|sqrt)$/.test(node.getText()))
    return node.name.text;
  if (node.kind === ts.SyntaxKind.ExportKeyword) return "";

  let text = "";
  let at = node.getStart();
  ts.forEachChild(node, (child) => {
    text += node.getSourceFile().text.slice(at, child.getStart()) + translate(child);
    at = child.end;
  });
  return text + node.getSourceFile().text.slice(at, node.end);
}

function translateDeclaration(node) {
  if (ts.isFunctionDeclaration(node)) return translate(node);
  const isSmallInteger = /^\d+$/.test(node.initializer.getText()) && node.initializer.text <= LARGEST_INTEGER_CONSTANT;
  return `const ${node.name.text}: ${isSmallInteger ? "i32" : "f64"} = ${translate(node.initializer)};`;
}

const loops = new Set(
  files
    .flatMap((path) => [...descendants(program.getSourceFile(path))])
    .filter((node) => ts.isCallExpression(node) && node.expression.getText() === "compiled")
    .map((call) => declarationOf(call.arguments[0])),
);

/** Each declaration comes after those that it refers to. */
const needed = new Set();
const visited = new Set();
function need(declaration) {
  if (visited.has(declaration)) return;
  visited.add(declaration);
  for (const node of descendants(declaration)) if (isTopLevel(declarationOf(node))) need(declarationOf(node));
  needed.add(declaration);
}
for (const loop of loops) need(loop);

export const LOOP_SOURCE = [
  `import { ${ARRAY_TYPES.map((type) => `${type}At`).join(", ")} } from "../../src/numeric/kernel/arrays";`,
  "type Index = i32;",
  "export const freeAt: usize = __heap_base;",
  ...[...needed].map(translateDeclaration),
  `export { ${[...loops].map((loop) => loop.name.text).join(", ")} };`,
].join("\n\n");
