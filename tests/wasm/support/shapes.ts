import assert from "node:assert/strict";
import { AllotError, type ErrorCode, type Properties } from "allot";

const feature = (type: string, coordinates: unknown, properties: Properties) => ({
  type: "Feature",
  geometry: { type, coordinates },
  properties,
});

export const line = (places: number[][], properties: Properties = {}) =>
  feature("LineString", places, properties);

export const ring = (w: number, s: number, e: number, n: number) => [
  [w, s],
  [e, s],
  [e, n],
  [w, n],
  [w, s],
];

export const box = (w: number, s: number, e: number, n: number, properties: Properties = {}) =>
  feature("Polygon", [ring(w, s, e, n)], properties);

/** Streets round blocks of 160 by 80 m. */
export const grid = (columns: number, rows: number) => [
  ...Array.from({ length: columns + 1 }, (_, i) =>
    line([
      [160 * i, 0],
      [160 * i, 80 * rows],
    ]),
  ),
  ...Array.from({ length: rows + 1 }, (_, i) =>
    line([
      [0, 80 * i],
      [160 * columns, 80 * i],
    ]),
  ),
];

export const total = ({ features }: { features: { properties: { area: number } }[] }) =>
  features.reduce((sum, { properties }) => sum + properties.area, 0);

export function assertNear(value: number, wanted: number) {
  assert.ok(Math.abs(value - wanted) < 0.01, `${value} is not ${wanted}`);
}

export function assertFails(code: ErrorCode, message: RegExp, work: () => unknown) {
  assert.throws(work, (error) => {
    assert.ok(error instanceof AllotError, String(error));
    assert.match(error.message, message);
    assert.equal(error.code, code);
    return true;
  });
}

export function some<T>(value: T | undefined | null): T {
  assert.ok(value !== undefined && value !== null);
  return value;
}
