// Runs allot edit in a folder of its own, and talks to it as a page would.
import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import type { Report } from "../../../editor/web/protocol";

export const PROGRAM = resolve(process.env.ALLOT ?? "build/allot");
export const EXAMPLES = resolve(process.env.EXAMPLES ?? "examples");
export const EVERYWHERE = [-1e9, -1e9, 1e9, 1e9];

const running = new Set<ChildProcess>();
const root = mkdtempSync(join(tmpdir(), "allot-editor-"));
process.on("exit", () => {
  for (const child of running) child.kill("SIGKILL");
  rmSync(root, { recursive: true, force: true });
});

export const newFolder = () => mkdtempSync(join(root, "case-"));

/** Runs any other command in the folder. */
export function allot(folder: string, ...words: string[]) {
  execFileSync(PROGRAM, [...words, "--quiet"], {
    cwd: folder,
    stdio: ["ignore", "ignore", "inherit"],
  });
}

export interface Feature {
  properties: Record<string, string | number | null>;
  geometry: { coordinates: unknown[] };
}

export function pointsOf({ geometry }: Feature) {
  const numbers = geometry.coordinates.flat(3) as number[];
  return numbers.flatMap((x, i) => (i % 2 ? [] : [[x, numbers[i + 1] ?? NaN] as const]));
}

export function boundsOf(...features: Feature[]) {
  const points = features.flatMap(pointsOf);
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)] as const;
}

export function middleOf(feature: Feature) {
  const [left, bottom, right, top] = boundsOf(feature);
  return [(left + right) / 2, (bottom + top) / 2] as const;
}

export function assertNear(value: unknown, wanted: number, tolerance: number) {
  const message = `${String(value)} is not within ${tolerance} of ${wanted}`;
  assert.ok(Math.abs(Number(value) - wanted) <= tolerance, message);
}

export interface Sending {
  method?: string;
  /** An empty value leaves the header out. */
  headers?: Record<string, string>;
}

export class Editor {
  readonly url: URL;

  private constructor(
    private child: ChildProcess,
    readonly folder: string,
    /** The program's TMPDIR. */
    readonly scratch: string,
    readonly address: string,
    readonly file: string,
  ) {
    this.url = new URL(address);
  }

  static async start(words: string[] = [], folder = newFolder()) {
    const scratch = newFolder();
    mkdirSync(folder, { recursive: true });
    const child = spawn(PROGRAM, ["edit", "--no-browser", "--json", ...words], {
      cwd: folder,
      env: { ...process.env, TMPDIR: scratch },
      stdio: ["ignore", "pipe", "inherit"],
    });
    running.add(child);
    child.on("exit", () => running.delete(child));
    for await (const line of createInterface(child.stdout)) {
      const { address, file } = JSON.parse(line) as { address: string; file: string };
      // A test that fails before it stops the program must still end.
      child.stdout.destroy();
      child.unref();
      return new Editor(child, folder, scratch, address, file);
    }
    throw new Error("allot edit did not start");
  }

  /** Unless it is killed it must end well, which is where a sanitizer tells of leaks. */
  async stop(signal: "SIGINT" | "SIGKILL" = "SIGINT") {
    this.child.ref();
    this.child.kill(signal);
    const [status] = (await once(this.child, "exit")) as [number | null];
    if (signal === "SIGINT") assert.equal(status, 0);
  }

  send(path: string, body: string | Buffer | object, { method = "POST", headers }: Sending = {}) {
    const bytes = typeof body === "string" || Buffer.isBuffer(body) ? body : JSON.stringify(body);
    const all = { Authorization: `Bearer ${this.url.hash.slice(1)}`, ...headers };
    const given = Object.fromEntries(Object.entries(all).filter(([, value]) => value));
    const options = { host: "127.0.0.1", port: this.url.port, path, method, headers: given };
    return new Promise<{ status: number; body: Buffer; policy: string }>((done, fail) => {
      const sent = request({ ...options, agent: false }, (response) => {
        const chunks: Buffer[] = [];
        const policy = String(response.headers["content-security-policy"]);
        response.on("data", (chunk: Buffer) => chunks.push(chunk));
        response.on("end", () => {
          done({ status: response.statusCode ?? 0, body: Buffer.concat(chunks), policy });
          sent.destroy();
        });
      });
      sent.on("error", fail).end(bytes);
    });
  }

  /** The reply's JSON, with the number of bytes that its shapes take. */
  async ask<T = Report>(route: string, body: object = {}) {
    const reply = await this.send(`/api/${route}`, body);
    assert.equal(reply.status, 200, reply.body.toString());
    const end = 8 + reply.body.readDoubleLE(0);
    const json = JSON.parse(reply.body.toString("utf8", 8, end)) as T;
    return { ...json, shapeBytes: reply.body.length - end };
  }

  async state() {
    return (await this.ask("state")).state;
  }

  /** The request that a page which is up to date would make. */
  async request(edit: object) {
    return { revision: (await this.state()).revision, window: EVERYWHERE, ...edit };
  }

  async edit(edit: object) {
    return this.ask("edit", await this.request(edit));
  }

  async upload(bytes: string | Buffer, options: object) {
    const query = encodeURIComponent(JSON.stringify(await this.request(options)));
    return this.send(`/api/open?request=${query}`, bytes);
  }

  /** A layer as it is exported, in the order of its ids. */
  async features(layer: "parcels" | "blocks" | "streets", layout = false) {
    const reply = await this.send("/api/export", { format: ".geojson", layer, layout });
    assert.equal(reply.status, 200, reply.body.toString());
    const id = (feature: Feature) => Number(feature.properties[`${layer.slice(0, -1)}_id`]);
    const { features } = JSON.parse(reply.body.toString()) as { features: Feature[] };
    return features.sort((a, b) => id(a) - id(b));
  }
}

/** Streets 160 by 80 m apart, as GeoJSON. */
export function grid(columns: number, rows: number) {
  const street = (...coordinates: number[][]) => ({
    type: "Feature",
    properties: {},
    geometry: { type: "LineString", coordinates },
  });
  const features = [];
  for (let i = 0; i <= columns; i++)
    for (let k = 0; k <= rows; k++) {
      if (i < columns) features.push(street([160 * i, 80 * k], [160 * i + 160, 80 * k]));
      if (k < rows) features.push(street([160 * i, 80 * k], [160 * i, 80 * k + 80]));
    }
  return JSON.stringify({ type: "FeatureCollection", features });
}
