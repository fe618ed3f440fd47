// The package against the native program: the same features with the same fields.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as allot from "allot";
import { example, examplePath, native, newFolder } from "./support/files";
import { box, grid, line, ring, some } from "./support/shapes";

type Features = { geometry: unknown; properties: allot.Properties }[];

/** A file has null where the package leaves a field out, and its numbers may lose their last bits. */
function assertAlike(ours: unknown, theirs: unknown, where: string) {
  if (typeof ours === "number" && typeof theirs === "number")
    assert.ok(Math.abs(ours - theirs) < 1e-7, `${where}: ${ours} is not ${theirs}`);
  else if (ours && theirs && typeof ours === "object" && typeof theirs === "object")
    for (const key of new Set([...Object.keys(ours), ...Object.keys(theirs)]))
      assertAlike(Reflect.get(ours, key), Reflect.get(theirs, key), `${where}.${key}`);
  else
    assert.equal(
      ours ?? null,
      theirs ?? null,
      `${where}: ${String(ours)} is not ${String(theirs)}`,
    );
}

/** The program writes alleys before the streets, and gives the others an `alley` of 0. */
function bare(features: Features) {
  const isLaid = ({ properties }: Features[0]) => Number(Boolean(properties.alley_block));
  return [...features]
    .sort((a, b) => isLaid(a) - isLaid(b))
    .map(({ geometry, properties }) => ({ geometry, properties: { alley: 0, ...properties } }));
}

function compare(result: object, layers: string, ...words: string[]) {
  for (const layer of layers.split(" ")) {
    const { features } = Reflect.get(result, layer) as { features: Features };
    assert.ok(features.length > 0);
    assertAlike(bare(features), bare(native(words, layer)), layer);
  }
}

function saved(features: object[]) {
  const file = join(newFolder(), "in.geojson");
  writeFileSync(file, JSON.stringify({ type: "FeatureCollection", features }));
  return [file, "--crs", "local"];
}

const flags = (text: string) =>
  text.split(" ").map((word) => (word.startsWith("@") ? examplePath(word.slice(1)) : word));

test("a town with a pond, a preset and alleys", () => {
  const options = {
    exclude: example("pond"),
    preset: "suburb",
    alley_width: "20ft",
    turning_radius: 12,
  } as const;
  const words = flags(
    "subdivide @town --exclude @pond --preset suburb --alley-width 20ft --turning-radius 12",
  );
  compare(allot.subdivide(example("town"), options), "streets blocks parcels", ...words);
});

test("streets' own properties", () => {
  const streets = [
    ...grid(2, 1),
    line(
      [
        [80, 0],
        [80, 80],
      ],
      { width: 20, access: 0, street_id: 90, name: "Żółta" },
    ),
    line(
      [
        [240, 0],
        [240, 80],
      ],
      { streetWidth: 6, sidewalkWidthLeft: 2, sidewalkWidthRight: 1.5 },
    ),
    line(
      [
        [40, 0],
        [40, 80],
      ],
      { tunnel: "yes" },
    ),
    line(
      [
        [280, 0],
        [280, 80],
      ],
      { bridge: "yes" },
    ),
    line(
      [
        [160, 40],
        [240, 40],
      ],
      { alley: 1, width: 5 },
    ),
  ];
  compare(allot.blocks(streets), "streets blocks", "blocks", ...saved(streets));
});

test("blocks' own properties", () => {
  const blocks = [
    box(0, 0, 120, 60, {
      block_id: 7,
      area_max: 400,
      style: "recursive",
      owner: "Parish",
      use: "farm",
    }),
    box(0, 100, 120, 160, {
      lotAreaMin: 500,
      seed: 2 ** 40,
      owner: "Crown",
      street_widths: "12,0,8,0",
      use: "mill",
    }),
    {
      ...box(0, 0, 0, 0, { lots: 3 }),
      geometry: { type: "Polygon", coordinates: [ring(0, 200, 90, 260).reverse()] },
    },
  ];
  compare(
    allot.subdivide(blocks, { carry: "owner,use" }),
    "blocks parcels",
    "subdivide",
    ...saved(blocks),
    "--carry",
    "owner,use",
  );
});

test("a layout with a lane and a park", () => {
  const options = { streets: example("field-lane"), keep: example("field-park"), area_min: 4000 };
  const words = flags("layout @field --streets @field-lane --keep @field-park --area-min 4000");
  const made = allot.layout(example("field"), options);
  for (const { properties } of made.parcels.features) delete properties.lot_number; // The program omits it.
  compare(made, "streets blocks parcels", ...words);
});

test("a plan beside a road", () => {
  const plan = allot.plan(example("meadow"), {
    streets: example("meadow-road"),
    preset: "example-feet",
    open_space: "5%",
    effort: 0.01,
  });
  const words = flags(
    "plan @meadow --streets @meadow-road --preset example-feet --open-space 5% --effort 0.01",
  );
  compare(plan, "streets parcels", ...words);
  assert.equal(
    plan.yield.lots,
    plan.parcels.features.filter((p) => p.properties.kind === "lot").length,
  );
});

test("buildings, skeletons and breaches", () => {
  const { parcels } = allot.subdivide(box(0, 0, 150, 70));
  const file = saved(parcels.features);
  compare(
    allot.massing(parcels, { storeys: 2 }),
    "footprints envelopes trees",
    "massing",
    ...file,
    "--storeys",
    "2",
  );
  compare(allot.straightSkeleton(example("field")), "faces", ...flags("skeleton @field"));
  const least = Math.ceil(some(parcels.features[0]).properties.area);
  const breaches = native(["check", ...file, "--area-min", String(least)], "breaches");
  assertAlike(
    allot.check(parcels, { area_min: least }).breaches.features.map((b) => b.properties),
    breaches.map((b) => b.properties),
    "breaches",
  );
  assert.ok(breaches.length > 0);
});
