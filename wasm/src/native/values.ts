// JavaScript values to and from C's memory, by the types that tools/bindings.js has read.
// A point is a pair, a 64-bit integer is a number, and an array or an object may stand for a pointer.
import { AllotError } from "../errors.js";
import { STRUCTS } from "../generated/bindings.js";
import type { Address, Argument, Machine } from "./machine.js";

const SIZES: Record<string, number | undefined> = {
  ...{ bool: 1, uint8_t: 1, int16_t: 2, uint16_t: 2, int64_t: 8, double: 8 },
};

export const sizeOf = (type: string) => STRUCTS[type]?.size ?? SIZES[type] ?? 4;

export function readList(m: Machine, type: string, at: Address, count: number) {
  const size = sizeOf(type);
  const list: unknown[] = [];
  for (let i = 0; i < count; i++) list.push(readValue(m, type, at + i * size));
  return list;
}

export function readValue(m: Machine, type: string, at: Address): unknown {
  const { view } = m;
  switch (type) {
    case "allot_point":
      return [view.getFloat64(at, true), view.getFloat64(at + 8, true)];
    case "double":
      return view.getFloat64(at, true);
    case "float":
      return view.getFloat32(at, true);
    case "int64_t":
      return view.getInt32(at + 4, true) * 2 ** 32 + view.getUint32(at, true);
    case "uint32_t":
      return view.getUint32(at, true);
    case "int16_t":
      return view.getInt16(at, true);
    case "uint16_t":
      return view.getUint16(at, true);
    case "uint8_t":
      return view.getUint8(at);
    case "bool":
      return view.getUint8(at) !== 0;
    case "text":
      return fromResult(m, type, view.getInt32(at, true));
  }
  const struct = STRUCTS[type];
  if (struct) {
    const value: Record<string, unknown> = {};
    for (const [name, its, offset] of struct.members) value[name] = readValue(m, its, at + offset);
    return value;
  }
  if (!type.endsWith("]")) return view.getInt32(at, true);
  const [item = "", count = ""] = type.split("[");
  return readList(m, item, at, parseInt(count));
}

/** A pointer to a struct comes back as a copy of the struct, with its `address`. */
export function fromResult(m: Machine, type: string, result: Argument): unknown {
  const number = Number(result);
  if (type === "bool") return number !== 0;
  if (type === "text") return number ? m.readText(number) : null;
  const item = type.slice(0, -1);
  if (!type.endsWith("*") || !STRUCTS[item]) return number;
  return number ? Object.assign(readValue(m, item, number) as object, { address: number }) : null;
}

function refuse(value: unknown, wanted: string): never {
  const shown = /object|string/.test(typeof value) ? JSON.stringify(value) : String(value);
  throw new AllotError("bad_argument", `${shown.slice(0, 80)} is not ${wanted}`);
}

function borrowList(m: Machine, type: string, items: readonly unknown[]) {
  const size = sizeOf(type);
  const at = m.borrow(size * items.length);
  for (let i = 0; i < items.length; i++) writeValue(m, type, at + i * size, items[i]);
  return at;
}

/** Whatever does not fit in a number is put into borrowed memory. */
export function toArgument(m: Machine, type: string, value: unknown): Argument {
  if (STRUCTS[type]) return borrowList(m, type, [value]);
  if (type === "int64_t")
    return Number.isSafeInteger(value) ? BigInt(value as number) : refuse(value, "a whole number");
  if (type === "bool") return value ? 1 : 0;
  if (type === "text" && value !== null)
    return typeof value === "string" ? m.borrowText(value) : refuse(value, "text");
  if (typeof value === "number") return value;
  if (type !== "text" && !type.endsWith("*")) return refuse(value, "a number");
  if (value === null) return 0;
  return borrowList(m, type.slice(0, -1), Array.isArray(value) ? value : [value]);
}

function writeValue(m: Machine, type: string, at: Address, value: unknown) {
  const struct = STRUCTS[type];
  if (type === "allot_point") {
    const [x, y] = Array.isArray(value) ? (value as unknown[]) : [];
    if (!Number.isFinite(x) || !Number.isFinite(y)) refuse(value, "a position, such as [10, 20]");
    m.view.setFloat64(at, x as number, true);
    m.view.setFloat64(at + 8, y as number, true);
  } else if (struct) {
    for (const [name, its, offset] of struct.members) {
      const member = name === "size" ? struct.size : (value as Record<string, unknown>)[name];
      if (member !== undefined) writeValue(m, its, at + offset, member);
    }
  } else {
    const number = toArgument(m, type, value); // Which may grow the memory, so it comes first.
    if (typeof number === "bigint") m.view.setBigInt64(at, number, true);
    else if (type === "double") m.view.setFloat64(at, number, true);
    else if (type === "float") m.view.setFloat32(at, number, true);
    else if (sizeOf(type) === 1) m.view.setUint8(at, number);
    else if (sizeOf(type) === 2) m.view.setInt16(at, number, true);
    else m.view.setInt32(at, number, true);
  }
}
