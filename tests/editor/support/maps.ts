// Small maps and pictures, and the requests that add them to a town.
import assert from "node:assert/strict";
import { File as NodeFile } from "node:buffer";
import { deflateSync } from "node:zlib";
import type { Report } from "../../../editor/web/protocol";
import { crc32, zip } from "../../../editor/web/uploads";
import type { Editor } from "./program";

export const rectangle = (x: number, y: number, width: number, height: number) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
  [x, y],
];

/** Without an EPSG code it names no system. */
export function geojson(type: "Polygon" | "LineString", paths: number[][][], epsg?: number) {
  const features = paths.map((path) => ({
    type: "Feature",
    properties: {},
    geometry: { type, coordinates: type === "Polygon" ? [path] : path },
  }));
  const crs = epsg && { type: "name", properties: { name: `urn:ogc:def:crs:EPSG::${epsg}` } };
  return JSON.stringify({ type: "FeatureCollection", crs, features });
}

export const csv = (ring: number[][]) =>
  `WKT\n"POLYGON ((${ring.map((p) => p.join(" ")).join()}))"\n`;

/** Closed polylines, by their CAD layers. `units` is its $INSUNITS. */
export function dxf(units: number, layers: Record<string, number[][][]>) {
  const entities = Object.entries(layers).flatMap(([layer, rings]) =>
    rings.flatMap((ring) => [
      ...[0, "LWPOLYLINE", 8, layer, 90, ring.length - 1, 70, 1],
      ...ring.slice(1).flatMap(([x, y]) => [10, x, 20, y]),
    ]),
  );
  const header = [0, "SECTION", 2, "HEADER", 9, "$INSUNITS", 70, units, 0, "ENDSEC"];
  return `${[...header, 0, "SECTION", 2, "ENTITIES", ...entities, 0, "ENDSEC", 0, "EOF"].join("\n")}\n`;
}

export type Painter = (x: number, y: number) => readonly number[];

/** Red, green, blue and yellow, clockwise from the top left. */
export const QUARTERS: Painter = (x, y) =>
  y < 0.5 ? (x < 0.5 ? [255, 0, 0] : [0, 255, 0]) : x < 0.5 ? [255, 255, 0] : [0, 0, 255];

const rowsOf = (width: number, height: number, paint: Painter) =>
  Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => paint((x + 0.5) / width, (y + 0.5) / height)).flat(),
  );

/** With `hasPalette`, its pixels are numbers in a list of its colours. */
export function png(width: number, height: number, paint = QUARTERS, hasPalette = false) {
  const number = (x: number) => [24, 16, 8, 0].map((shift) => (x >>> shift) & 255);
  const chunk = (name: string, data: Iterable<number>) => {
    const body = Buffer.from([...Buffer.from(name), ...data]);
    return Buffer.from([...number(body.length - 4), ...body, ...number(crc32(body))]);
  };
  const palette: string[] = [];
  const numbered: Painter = (x, y) => {
    const color = paint(x, y).join();
    return [palette.includes(color) ? palette.indexOf(color) : palette.push(color) - 1];
  };
  const rows = Buffer.from(
    rowsOf(width, height, hasPalette ? numbered : paint).flatMap((row) => [0, ...row]),
  );
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", [...number(width), ...number(height), 8, hasPalette ? 3 : 2, 0, 0, 0]),
    ...(hasPalette ? [chunk("PLTE", palette.join().split(",").map(Number))] : []),
    chunk("IDAT", deflateSync(rows)),
    chunk("IEND", []),
  ]);
}

/** 8 by 4 pixels of `pixel` metres, with its top left at `corner` in a projected system. */
export function geotiff(epsg: number, corner: number[], pixel: number, metadata?: string) {
  const shorts = (...values: number[]) => [3, values.length, Uint16Array.from(values)] as const;
  const doubles = (...values: number[]) => [12, values.length, Float64Array.from(values)] as const;
  const pixels = Buffer.from(rowsOf(8, 4, QUARTERS).flat());
  const text = metadata && new TextEncoder().encode(`${metadata}\0`);
  const tags = Object.entries({
    256: shorts(8),
    257: shorts(4),
    258: shorts(8, 8, 8),
    262: shorts(2),
    273: shorts(8),
    277: shorts(3),
    279: shorts(pixels.length),
    33550: doubles(pixel, pixel, 0),
    33922: doubles(0, 0, 0, ...corner, 0),
    34735: shorts(1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, epsg),
    ...(text ? { 42112: [2, text.length, text] as const } : {}),
  });
  const directory = Buffer.alloc(2 + 12 * tags.length + 4);
  const parts = [Buffer.from([0x49, 0x49, 42, 0, 8 + pixels.length, 0, 0, 0]), pixels, directory];
  directory.writeUInt16LE(tags.length);
  tags.forEach(([tag, [type, count, values]], i) => {
    const [at, bytes] = [2 + 12 * i, Buffer.from(values.buffer)];
    directory.writeUInt16LE(Number(tag), at);
    directory.writeUInt16LE(type, at + 2);
    directory.writeUInt32LE(count, at + 4);
    if (bytes.length <= 4) return void bytes.copy(directory, at + 8);
    directory.writeUInt32LE(Buffer.concat(parts).length, at + 8);
    parts.push(bytes);
  });
  return Buffer.concat(parts);
}

export async function zipped(files: Record<string, string | Buffer>) {
  const all = Object.entries(files).map(([name, bytes]) => new NodeFile([bytes], name));
  return Buffer.from(await (await zip(all as unknown as File[])).arrayBuffer());
}

/** Gives the reply's JSON, or the refusal. */
export async function post(
  editor: Editor,
  route: string,
  name: string,
  bytes: string | Buffer,
  how = {},
) {
  const request = await editor.request({ name, format: name.slice(name.indexOf(".")), ...how });
  const query = encodeURIComponent(JSON.stringify(request));
  const { status, body } = await editor.send(`/api/${route}?request=${query}`, bytes);
  if (status !== 200) return { status, refusal: body.toString() };
  return {
    status,
    report: JSON.parse(body.toString("utf8", 8, 8 + body.readDoubleLE(0))) as Report,
  };
}

/** Adds a reference, which must succeed. */
export async function underlay(editor: Editor, name: string, bytes: string | Buffer, how = {}) {
  const { report, refusal } = await post(editor, "underlay", name, bytes, how);
  const added = report?.state.references.at(-1);
  assert.ok(report && added, refusal);
  return { ...added, notices: report.notices.join("\n") };
}
