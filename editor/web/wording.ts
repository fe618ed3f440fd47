// The library's messages speak of keys such as area_max and of flags such as --crs. This is the one
// place where they are put into the editor's words.
import { capital } from "./dom";
import { LABELS } from "./labels";

const OPENING = "when you open the file";
const PLANNING = "among the tools for planning a site";
const EXPORTING = "under Export";

/** The options that have a control: what it is called, and where it is. */
const CONTROLS: Partial<Record<string, [label: string, place: string]>> = {
  crs: ["Coordinate system", OPENING],
  layer: ["Layer", OPENING],
  drawing_unit: ["Drawing unit", OPENING],
  parcels: ["Parcels", OPENING],
  site: ["A site", OPENING],
  sheet: ["Paper", EXPORTING],
  scale: ["Scale", EXPORTING],
  title: ["Title", EXPORTING],
  labels: ["Plan sheet", EXPORTING],
  entrances: ["Entrance", PLANNING],
  keep: ["Keep", PLANNING],
  exclude: ["Leave out", PLANNING],
  color: ["Colour by", "below the panel"],
};

/** Where the editor has a remedy of its own. A test looks for each in the library's sources. */
export const REMEDIES: [said: string, instead: string][] = [
  [
    "close the town's edge with --boundary, or gaps with a larger --join",
    "draw the streets that close it, or raise --join",
  ],
  [
    "give --crs EPSG:4326, or --crs local if they are metres",
    "set --crs to longitude and latitude, or to none if metres are what they are",
  ],
  ["if they are, give --crs EPSG:4326", "if they are, set --crs to longitude and latitude"],
  ["the right one with --crs", "the right one under --crs"],
  ["system with --crs", "system under --crs"],
  ["name one with --layer, or as FILE:LAYER", "choose one under --layer"],
  ["give --units ft", "switch the map to feet and open it again"],
  ["give --units m", "switch the map to metres and open it again"],
  ["with --units ft the", "with the map in feet, the"],
  ["give --as land", "open it again as --site"],
  ["give --as streets", "open it again as “Streets”"],
  ["pass --parcels or --streets", "open it again as --parcels"],
  ["; give --overwrite to replace it", "; choose another name"],
  ["export this version, or open the file again", "use Save as to keep this version"],
  ["a larger --sheet, or --scale with --center, gives", "a larger --sheet gives"],
  [", and --center chooses the part", ""],
  [
    "--setback-front, --setback-side and --setback-rear set them",
    "you can set them in the 3D view",
  ],
  [
    "give your own with --entrances, or the roads with --streets",
    "place your own with the Entrance tool, or draw the roads",
  ],
  ["--entrances or --streets", "an entrance or a road"],
  [", or name their field with --width-field", ""],
  ["; --streets adds them", "; draw some with the Street tool"],
  ["; --streets gives the real ones", "; draw the real ones with the Street tool"],
  ["; --streets does better", "; drawing its streets does better"],
  ["no centre lines; give --streets", "no centre lines; draw the streets"],
  ["; give --streets or --boundary", "; draw the streets"],
  ["is parks; give --keep", "is parks; set a block's “Land use” to park"],
  ["--preset, or options such as --area-min", "a standard, or set bounds such as --area-min"],
  [", and --exclude FILE:multipolygons takes all its areas", ""],
  [", and --exclude FILE:LAYER makes holes", ""],
  ["The lot_number of", "The number of"],
];

/** For each option, the command that has it: `edit` if that does. */
let commands: Partial<Record<string, string>> = {};
export const learnOptions = (options: typeof commands) => (commands = options);

// What is in quotation marks is the user's own text, and so is the name of a field or a file.
const OWN_TEXT = String.raw`"[^"]*"|“[^”]*”|\bfields? \w+|[^\s"“]*\w\.[a-z]\w+|[^\s"“]*/\S*`;
const FLAG = String.raw`(?<![\w-])--([a-z]+(?:-[a-z]+)*)`;
const KEY = String.raw`(?<![\w-])([a-z]+(?:_[a-z]+)+)\b`;
const SQUARED = String.raw`(?<=\d (?:m|ft))2\b`;
const JARGON = new RegExp(`${FLAG}|${OWN_TEXT}|${KEY}|${SQUARED}`, "g");

const listed = (items: Iterable<string>) => new Intl.ListFormat("en-GB").format(items);

/** A message, a note or a parameter's help, with controls named as the editor names them. */
export function plainly(text: string) {
  /** What the user must also be told, and of which names. */
  const advice = new Map<string, Set<string>>();
  const advise = (name: string, how: string) => {
    advice.set(how, (advice.get(how) ?? new Set<string>()).add(name));
    return name;
  };
  const respell = (whole: string, flag: string | undefined, key: string | undefined) => {
    const name = flag?.replaceAll("-", "_") ?? key;
    if (!name) return whole === "2" ? "²" : whole;
    const control = CONTROLS[name];
    if (control) return advise(`“${control[0]}”`, `You can choose * ${control[1]}`);
    // A few options have the name of a parameter that is something else.
    const label = flag === "boundary" ? undefined : LABELS[name];
    if (label) return `“${label}”`;
    const command = commands[name];
    if (!command && !flag) return whole;
    const how = `Only the command line can set *: see “allot help ${command ?? "edit"}”`;
    return `the option ${advise(`“${name.replaceAll("_", " ")}”`, how)}`;
  };
  const remedied = REMEDIES.reduce((all, [said, instead]) => all.replace(said, instead), text);
  const respelt = remedied
    .replace(JARGON, respell)
    .replace(/\b(an?|no|the) the option/g, "$1 option");
  const sentences = [...advice].map(([how, names]) => how.replace("*", listed(names)));
  return [sentences.length ? respelt.replace(/\.$/, "") : respelt, ...sentences].join(". ");
}

/** The same with a capital, unless it starts with the name of a file, which keeps its case. */
export function sentence(message: string) {
  const text = plainly(message);
  return /^[a-z]+[ ,]/.test(text) && !text.startsWith("allot") ? capital(text) : text;
}
