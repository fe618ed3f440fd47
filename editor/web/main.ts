import { App } from "./app";
import { byId, capital } from "./dom";
import { listenToKeys } from "./keys";
import { say } from "./messages";
import { openFiles, sayWhatWasAssumed } from "./panels/open";
import type { Program, Report } from "./protocol";
import { ask, busy } from "./server";
import { Town } from "./town";
import { learnOptions } from "./wording";

const POLL_MS = 1000;

async function start() {
  const { json: program } = await ask<Program>("program");
  learnOptions(program.options);
  const { json: report } = await ask<Report>("state", { bounds: true });
  const town = new Town(report);
  const app = new App(town, program);
  const restored = app.mapView.restore();
  if (!restored) app.fit();
  await town.look(app.mapView.extent);
  app.begin(restored);
  for (const notice of report.notices) say(notice);
  // The file may have gone since, and the town is none the worse.
  busy(sayWhatWasAssumed(town)).catch(() => undefined);

  listenToKeys(app);
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (!files.length) return;
    event.preventDefault();
    if (!document.querySelector("dialog[open]")) void openFiles(town, files);
  });
  const watch = async () => {
    if (!document.hidden) await town.poll();
    setTimeout(() => void watch(), POLL_MS);
  };
  void watch();
}

// A new run on the same port differs only in its token, for which the browser loads nothing.
addEventListener("hashchange", () => location.reload());
busy(start()).catch((error: unknown) => {
  const why = error instanceof Error ? error.message : String(error);
  byId("trouble").hidden = false;
  byId("trouble").textContent = `The editor cannot start. ${capital(why)}.`;
});
