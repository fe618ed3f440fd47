// Someone at the page, with a mouse that is aimed in metres.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { TestContext } from "node:test";
import { type Browser, chromium, type Page } from "playwright-core";
import type { Editor } from "./program";

export type Place = readonly [number, number];

/** The first of these that is on the PATH. */
export function findProgram(...names: string[]) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** CHROMIUM names the browser, if it is not on the PATH. */
function launch() {
  const executablePath =
    process.env.CHROMIUM ?? findProgram("chromium", "chromium-browser", "google-chrome");
  assert.ok(executablePath, "install Chromium, or set CHROMIUM to its path");
  // With no graphics card, WebGL has to be asked for, and canvases are quicker without it.
  const args = ["--disable-quic", "--enable-unsafe-swiftshader", "--disable-gpu"];
  return chromium.launch({ executablePath, args });
}

export const inBrowser = (work: (browser: Browser) => Promise<void>) => async (t?: TestContext) => {
  if (t && process.env.WITHOUT_BROWSER) return t.skip();
  const browser = await launch();
  try {
    await work(browser);
  } finally {
    await browser.close();
  }
};

export class User {
  /** Another origin that the page may ask for things. */
  expected = "";
  private problems: string[] = [];

  private constructor(readonly page: Page) {}

  /** `view` is the middle of the map and the metres in a pixel. */
  static async open(browser: Browser, editor: Editor, view?: [number, number, number]) {
    const user = new User(await browser.newPage({ viewport: { width: 1280, height: 800 } }));
    const { page, problems } = user;
    page.setDefaultTimeout(30_000);
    page.on("pageerror", (error) => problems.push(error.stack ?? error.message));
    page.on("console", (message) => {
      if (message.text().includes("Content Security Policy")) problems.push(message.text());
    });
    page.on("request", (request) => {
      const { origin } = new URL(request.url());
      if (origin !== editor.url.origin && origin !== user.expected) problems.push(request.url());
    });
    await page.goto(view ? `${editor.address}@${view.join()}` : editor.address);
    await user.settle();
    return user;
  }

  /** Fails if the page threw anything, or asked anyone but its server for anything. */
  async leave() {
    await this.page.close();
    assert.deepEqual(this.problems, []);
  }

  /** Waits until the page has had nothing to wait for over several frames. */
  async settle() {
    await this.page.evaluate(async () => {
      for (let calm = 0; calm < 6; calm = "busy" in document.body.dataset ? 0 : calm + 1)
        await new Promise(requestAnimationFrame);
    });
  }

  async view() {
    const hash = await this.page.evaluate(() => location.hash);
    const [x = NaN, y = NaN, size = NaN] = hash.split("@")[1]?.split(",").map(Number) ?? [];
    return { x, y, size };
  }

  async pixel([east, north]: Place) {
    const { x, y, size } = await this.view();
    const box = await this.page.locator("#map").boundingBox();
    assert.ok(box);
    return [
      box.x + box.width / 2 + (east - x) / size,
      box.y + box.height / 2 - (north - y) / size,
    ] as const;
  }

  async click(...places: Place[]) {
    for (const place of places) await this.page.mouse.click(...(await this.pixel(place)));
    await this.settle();
  }

  /** Clicks each point, and the last twice. */
  async draw(...places: Place[]) {
    await this.click(...places, ...places.slice(-1));
  }

  /** Leaves the button down. */
  async pull(from: Place, to: Place) {
    await this.page.mouse.move(...(await this.pixel(from)));
    await this.page.mouse.down();
    await this.page.mouse.move(...(await this.pixel(to)), { steps: 4 });
    await this.settle();
  }

  async letGo() {
    await this.page.mouse.up();
    await this.settle();
  }

  async drag(from: Place, to: Place, key?: "Shift" | "Alt") {
    if (key) await this.page.keyboard.down(key);
    await this.pull(from, to);
    await this.letGo();
    if (key) await this.page.keyboard.up(key);
  }

  async press(name: string | RegExp) {
    await this.page.getByRole("button", { name, exact: true }).click();
    await this.settle();
  }

  /** Presses a button that asks for files, and chooses these. */
  async choose(button: string | RegExp, files: Record<string, string | Buffer>) {
    const press = async () => {
      if (button === "Open…") await this.press("File");
      await this.press(button);
      // The saved towns are offered first, if there are any.
      if (await this.page.getByText("Another file…").isVisible()) await this.press("Another file…");
    };
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), press()]);
    const mimeType = "application/octet-stream";
    await chooser.setFiles(
      Object.entries(files).map(([name, bytes]) => ({
        name,
        mimeType,
        buffer: Buffer.from(bytes),
      })),
    );
    await this.settle();
  }

  async key(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
    await this.settle();
  }

  async enter(label: string, text: string) {
    await this.page.getByRole("textbox", { name: label }).fill(text);
    await this.key("Enter");
  }

  text(selector: string) {
    return this.page.locator(selector).innerText();
  }

  /** What the map shows there, as #rrggbb. Layer 1 is what is drawn over the town. */
  async colorAt(place: Place, layer = 0) {
    return this.page
      .locator("canvas.map-layer")
      .nth(layer)
      .evaluate(
        (canvas: HTMLCanvasElement, [x, y]) => {
          const { left, top } = canvas.getBoundingClientRect();
          const bytes = canvas.getContext("2d")?.getImageData(x - left, y - top, 1, 1).data ?? [];
          return `#${[...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join("")}`.slice(
            0,
            7,
          );
        },
        await this.pixel(place),
      );
  }
}
