// What the colours mean, and histograms of what is in view. A histogram colours the map by itself.
import { button, byId, counted, figure, h, setText, swatch } from "../dom";
import { isLot, KERB, MEASURES, RAMP, type Scale, scaleFor, shade, shareOf } from "../map/colors";
import { byCover, type Theme, WARNING } from "../map/colors";
import type { Parts } from "../parts";
import { clamp } from "../plane";
import type { Land, Measure } from "../protocol";
import { within } from "../scene";
import { throttled } from "../signal";
import { quantity, toShown } from "../units";

const NAMES = Object.keys(MEASURES) as Measure[];

class Histogram {
  readonly element: HTMLButtonElement;
  scale: Scale = { start: 0, step: 1 };
  private bars: HTMLElement[];
  private mean = h("span", { className: "aside", title: "The mean" });
  private ends = [h("span"), h("span")] as const;

  constructor(
    readonly measure: Measure,
    choose: () => void,
  ) {
    // Counts are whole, so finer bars would leave gaps.
    const count = RAMP.length * (measure === "neighbors" ? 1 : 3);
    this.bars = Array.from({ length: count }, () => h("i"));
    this.element = button("", choose, "plain histogram");
    this.element.title = `Colour by ${MEASURES[measure].label.toLowerCase()}`;
    this.element.append(
      h("span", "ends", MEASURES[measure].label, this.mean),
      h("span", "bars", ...this.bars),
      h("span", "ends aside", ...this.ends),
    );
  }

  show(lands: readonly Land[], colored: boolean) {
    const { bars, scale, measure } = this;
    const counts = new Uint32Array(bars.length);
    let sum = 0;
    for (const land of lands) {
      const bar = clamp(
        Math.floor(shareOf(scale, land[measure]) * bars.length),
        0,
        bars.length - 1,
      );
      counts[bar] = (counts[bar] ?? 0) + 1;
      sum += land[measure];
    }
    const most = Math.max(...counts, 1);
    bars.forEach(({ style }, i) => {
      style.height = `${(100 * (counts[i] ?? 0)) / most}%`;
      style.background = colored ? shade(RAMP, (i + 0.5) / bars.length) : KERB;
    });
    const mean = sum / (lands.length || 1);
    const { unit } = MEASURES[measure];
    setText(this.mean, quantity(mean, unit, mean < 100 ? 1 : 0));
    setText(this.ends[0], figure(toShown(scale.start, unit), 2));
    setText(this.ends[1], `${figure(toShown(scale.start + RAMP.length * scale.step, unit), 2)}+`);
    this.element.ariaPressed = String(colored);
  }
}

function classKeys({ start, step }: Scale, measure: Measure) {
  const edge = (i: number) => figure(toShown(start + i * step, MEASURES[measure].unit), 2);
  const label = (i: number) => {
    if (i === RAMP.length - 1) return `${edge(i)}+`;
    if (i === 0) return `< ${edge(1)}`;
    return measure === "neighbors" && step === 1 ? edge(i) : `${edge(i)}–${edge(i + 1)}`;
  };
  return RAMP.map((color, i) => h("span", "key", swatch(color), label(i)));
}

export function showLegend({ town, mapView }: Parts) {
  const { colors } = mapView;
  const themes = {
    plain: "Kind",
    ...Object.fromEntries(NAMES.map((m) => [m, MEASURES[m].label])),
    flags: "Flag",
  };
  const options = Object.entries(themes).map(([value, label]) => h("option", { value }, label));
  const select = h("select", { onchange: () => choose(select.value as Theme) }, ...options);
  const histograms = NAMES.map(
    (name) => new Histogram(name, () => choose(colors.theme === name ? "plain" : name)),
  );
  const keys = h("div", "keys");
  const summary = h("summary");
  const charts = h("div", "histograms", ...histograms.map((histogram) => histogram.element));
  // They unfold by themselves only where the settings above them have room too.
  const tall = matchMedia("(min-height: 900px)");
  const details = h("details", { open: tall.matches }, summary, charts);
  tall.onchange = () => (details.open = tall.matches);
  byId("legend").append(h("label", "field", "Colour by", select), keys, details);

  function update() {
    const { scene } = town;
    const all = scene.omitted.parcels ? scene.blocks.values() : scene.parcels.values();
    const lands = within<Land>(all, mapView.extent);
    const lots = lands.filter(isLot);
    for (const histogram of histograms) {
      // The classes hold still during a drag, so that what changes colour has changed.
      if (!town.dragging) histogram.scale = scaleFor(lots, histogram.measure);
      histogram.show(lots, histogram.measure === colors.theme);
    }
    const chosen = histograms.find((histogram) => histogram.measure === colors.theme);
    if (chosen && JSON.stringify(chosen.scale) !== JSON.stringify(colors.scale)) {
      colors.scale = chosen.scale;
      mapView.redraw("all");
    }
    const counts = chosen ? [] : colors.keys(lands).filter(([, , count]) => count);
    const marked = within(scene.parcels.values(), mapView.extent).filter((p) => scene.isMarked(p));
    if (colors.theme === "plain" && marked.length) counts.push(["flagged", WARNING, marked.length]);
    const covers = byCover(within(scene.exclusions.values(), mapView.extent));
    const tally = (count: number) =>
      scene.omitted.parcels ? counted(count, "block") : figure(count);
    keys.replaceChildren(
      ...(chosen ? classKeys(chosen.scale, chosen.measure) : []),
      ...counts.map(([label, color, n]) =>
        h("span", "key", swatch(color), `${label} · ${tally(n)}`),
      ),
      ...covers.map(({ label, fill }) => h("span", "key", swatch(fill), label)),
    );
    const what = scene.omitted.parcels
      ? `Means of ${counted(lots.length, "block")}`
      : counted(lots.length, "lot");
    setText(summary, `${what} in view`);
  }

  function choose(theme: Theme) {
    select.value = colors.theme = theme;
    update();
    mapView.redraw("all");
  }

  const refresh = throttled(update, 150);
  town.changed.on(refresh);
  mapView.moved.on(refresh);
}
