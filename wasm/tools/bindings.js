// Writes src/generated/bindings.ts from Clang's syntax tree of glue.h: the constants, the layout of
// each struct and the signature of each function. So no C declaration is repeated by hand, and tsc
// finds whatever a change of a header breaks.
// node bindings.js EMCC EXPORTS.json
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import process from "node:process";
import { fileURLToPath, URL } from "node:url";

const [emcc, exportsFile] = process.argv.slice(2);
const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const flags = ["-fsyntax-only", "-Xclang", "-ast-dump=json", `-I${path("../../include")}`];
const tree = execFileSync(emcc, [...flags, "-c", "-xc", "-w", path("../glue.h")], {
  maxBuffer: 1 << 28,
});
const declarations = JSON.parse(tree).inner;
const children = (node, kind) => (node.inner ?? []).filter((child) => child.kind === kind);
const isBound = (node) => /^allot_/i.test(node.name ?? "");
const all = (kind) => declarations.filter((node) => node.kind === kind);

// In wasm32, each of these is aligned to its size.
const SCALARS = {
  ...{ bool: 1, uint8_t: 1, int16_t: 2, uint16_t: 2, int32_t: 4, uint32_t: 4, size_t: 4 },
  ...{ float: 4, text: 4, int64_t: 8, double: 8 },
};
const enums = new Set(all("EnumDecl").map((node) => node.name));
const structs = {};

/** A C type with no `const`, in which an enumeration is a number and a callback is an address. */
function typeOf(spelling) {
  const type = spelling
    .replace(/^const char \*/, "text")
    .replace(/\b(const|struct)\b|\s/g, "")
    .replace("_Bool", "bool");
  if (type.endsWith("_fn") || type.includes("(*)")) return "void*";
  return enums.has(type) ? "int32_t" : type;
}

function measure(type) {
  const [, item, count] = /^(.*)\[(\d+)\]$/.exec(type) ?? [];
  if (item) return { ...measure(item), size: count * measure(item).size };
  const size = type.endsWith("*") ? 4 : SCALARS[type];
  if (!size && !structs[type]) throw new Error(`the type ${type} is not known`);
  return size ? { size, align: size } : structs[type];
}

/** The members of an anonymous union become the struct's own. Text in one is left an address. */
function layOut(record) {
  const round = (bytes, align) => Math.ceil(bytes / align) * align;
  const isUnion = record.tagUsed === "union";
  const layout = { size: 0, align: 1, members: [] };
  for (const { name, type: spelt } of children(record, "FieldDecl")) {
    const type = name && typeOf(spelt.qualType).replace(/^text$/, isUnion ? "char*" : "text");
    const part = name ? measure(type) : layOut(children(record, "RecordDecl")[0]);
    const offset = isUnion ? 0 : round(layout.size, part.align);
    for (const [inner, its, at] of name ? [[name, type, 0]] : part.members)
      layout.members.push([inner, its, offset + at]);
    layout.size = Math.max(layout.size, offset + part.size);
    layout.align = Math.max(layout.align, part.align);
  }
  return { ...layout, size: round(layout.size, layout.align) };
}

for (const record of all("RecordDecl"))
  if (record.completeDefinition && isBound(record)) structs[record.name] = layOut(record);

const constants = all("EnumDecl").flatMap((node) => {
  const valueOf = (inner) => inner?.value ?? (inner?.inner && valueOf(inner.inner[0]));
  let value = -1;
  return children(node, "EnumConstantDecl").flatMap((constant) => {
    value = Number(valueOf(constant.inner?.[0]) ?? value + 1);
    return isBound(constant) ? `export const ${constant.name} = ${value};` : [];
  });
});

const functions = new Map(
  all("FunctionDecl")
    .filter(isBound)
    .map((node) => {
      const spelt = node.type.qualType.split("(")[0].trim();
      const params = children(node, "ParmVarDecl").map((p) => [p.name, typeOf(p.type.qualType)]);
      const context = params[0]?.[1] === "allot_context*" && !!params.shift();
      const outAt = params.findIndex(([name, type]) => name === "out" && type.endsWith("**"));
      const makes = outAt < 0 ? undefined : params.splice(outAt, 1)[0][1].slice(0, -2);
      const result = spelt === "allot_status" ? "status" : typeOf(spelt);
      return [node.name, { context, params, makes, outAt, result }];
    }),
);

// ---- TypeScript

function valueType(type) {
  if (type.endsWith("]")) return "number[]";
  if (type in structs) return `Values["${type}"]`;
  return { bool: "boolean", text: "string | null" }[type] ?? "number";
}

function inputType(type) {
  if (type in structs) return `Inputs["${type}"]`;
  if (!type.endsWith("*")) return valueType(type);
  const item = type.slice(0, -1);
  if (!(item in structs || item in SCALARS || item.endsWith("*"))) return "number | null";
  const one = item in structs && item !== "allot_point" ? ` | ${inputType(item)}` : "";
  return `number | null | readonly (${inputType(item)})[]${one}`;
}

function resultType({ makes, result }) {
  if (makes) return "number";
  if (result === "status" || result === "void") return "void";
  const lent = result.endsWith("*") && result.slice(0, -1) in structs;
  return lent
    ? `(${valueType(result.slice(0, -1))} & { address: number }) | null`
    : valueType(result);
}

function table(title, point, member) {
  const rows = Object.entries(structs).map(([name, { members }]) =>
    name === "allot_point"
      ? `${name}: ${point};`
      : `${name}: { ${members.map(member).join(" ")} };`,
  );
  const scalars = [...Object.keys(SCALARS), "void*"].map(
    (type) => `"${type}": ${valueType(type)};`,
  );
  return `export interface ${title} {\n${[...scalars, ...rows].join("\n")}\n}`;
}

const calls = [...functions].map(([name, f]) => {
  const params = f.params.map(([param, type]) => `${param}_: ${inputType(type)}`);
  return `${name}: (${params.join(", ")}) => ${resultType(f)};`;
});
const signatures = [...functions].map(([name, f]) => [
  name,
  { ...f, params: f.params.map(([, type]) => type) },
]);
const text = `// Made by tools/bindings.js.
${constants.join("\n")}
${table("Values", "[number, number]", ([name, type]) => `${name}: ${valueType(type)};`)}
${table("Inputs", "readonly number[]", ([name, type]) => `${name}?: ${inputType(type)};`)}
export interface Calls {\n${calls.join("\n")}\n}
export interface Struct { size: number; align: number; members: [name: string, type: string, offset: number][] }
export const STRUCTS: Record<string, Struct | undefined> = ${JSON.stringify(structs)};
export interface Signature { context: boolean; params: string[]; makes?: string; outAt: number; result: string }
export const SIGNATURES: Record<string, Signature> = ${JSON.stringify(Object.fromEntries(signatures))};
`;
mkdirSync(path("../src/generated"), { recursive: true });
writeFileSync(path("../src/generated/bindings.ts"), text);
const names = [...functions.keys(), "malloc", "free"];
writeFileSync(exportsFile, JSON.stringify(names.map((name) => `_${name}`)));
