import assert from "node:assert/strict";
import { test } from "node:test";
import { digest } from "./support/digest";
import { readPins } from "./support/pins";

test("the pinned hashes, in Node", () => {
  const { pins, hashes } = readPins();
  assert.deepEqual(digest(pins), hashes);
});
