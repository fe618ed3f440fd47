// Files on their way to the server, which takes one at a time. Those that belong together, as the
// parts of a Shapefile or a picture and its world file do, go as one .zip.

const MAIN_WITH_PARTS = /\.(shp|tab|mif|tiff?|png|jpe?g)$/i;
const PART =
  /\.(shx|dbf|prj|cpg|qix|sb[nx]|qmd|dat|map|id|ind|mid|csvt|ovr|wld|tfw|pgw|jgw|(tiff?|png|jpe?g)w|(aux|shp)\.xml)$/i;

export const READABLE = [
  ".gpkg,.geojson,.json,.topojson,.zip,.fgb,.parquet,.geoparquet,.gml,.xml,.osm,.pbf,.gz,.bz2,.dxf",
  ".kml,.kmz,.csv,.tsv,.txt,.shp,.shx,.dbf,.prj,.cpg,.tab,.dat,.map,.id,.mif,.mid",
  ".tif,.tiff,.png,.jpg,.jpeg,.tfw,.tifw,.pgw,.pngw,.jgw,.jpgw,.jpegw,.wld",
].join();
export const MOST_UPLOAD = 256 * 2 ** 20;

export interface Upload {
  /** Of the main file. */
  name: string;
  /** The ending by which the server reads it. */
  format: string;
  bytes: Blob;
}

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

export function crc32(bytes: Uint8Array) {
  let crc = -1;
  for (const byte of bytes) crc = (crc >>> 8) ^ (CRC_TABLE[(crc ^ byte) & 255] ?? 0);
  return ~crc;
}

const short = (x: number) => [x & 255, (x >>> 8) & 255];
const long = (x: number) => [...short(x), ...short(x >>> 16)];

/** Nothing is compressed, as it only goes to this computer. */
export async function zip(files: readonly File[]) {
  const [VERSION, UTF8_NAMES, FIRST_DAY] = [20, 0x800, 0x21];
  const parts: BlobPart[] = [];
  const directory: number[] = [];
  let at = 0;
  for (const file of files) {
    const name = [...new TextEncoder().encode(file.name)];
    const facts = [
      ...[VERSION, UTF8_NAMES, 0, 0, FIRST_DAY].flatMap(short),
      ...[crc32(new Uint8Array(await file.arrayBuffer())), file.size, file.size].flatMap(long),
      ...[name.length, 0].flatMap(short),
    ];
    const head = Uint8Array.from([...long(0x04034b50), ...facts, ...name]);
    parts.push(head, file);
    directory.push(...long(0x02014b50), ...short(VERSION), ...facts);
    directory.push(...[0, 0, 0].flatMap(short), ...long(0), ...long(at), ...name);
    at += head.length + file.size;
  }
  const end = [0, 0, files.length, files.length].flatMap(short);
  const tail = [...long(0x06054b50), ...end, ...long(directory.length), ...long(at), ...short(0)];
  return new Blob([...parts, Uint8Array.from([...directory, ...tail])]);
}

const formatOf = (name: string) =>
  /(\.osm)?\.\w+$/.exec(name.toLowerCase().replace(".osm.pbf", ".pbf"))?.[0] ?? "";

const isPartOf = (main: File) => (file: File) =>
  PART.test(file.name) &&
  file.name.toLowerCase().startsWith(main.name.toLowerCase().replace(/\w+$/, ""));

/** Each main file with its parts, and the parts that belong to none. */
export function sortOut(files: readonly File[]) {
  const groups = files
    .filter((file) => !PART.test(file.name))
    .map((main) => [main, ...(MAIN_WITH_PARTS.test(main.name) ? files.filter(isPartOf(main)) : [])])
    .map((group) => group as [File, ...File[]]);
  return { groups, strays: files.filter((file) => !groups.flat().includes(file)) };
}

export async function pack(group: readonly [File, ...File[]]): Promise<Upload> {
  const [main] = group;
  const { name } = main;
  if (group.length > 1) return { name, format: ".zip", bytes: await zip(group) };
  if (/\.(shp|tab|mif)$/i.test(name))
    throw new Error(
      `${name} needs the other files of its name. Choose them all at once, or a .zip`,
    );
  return { name, format: formatOf(name), bytes: main };
}

/** The server calls every file "upload". */
export const named = (text: string, upload?: Upload) =>
  upload ? text.replace(/upload(\.\w+)+/g, () => upload.name) : text;
