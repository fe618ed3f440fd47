// The system's own Firefox, driven through WebDriver BiDi in a profile that is thrown away.
import { _bidiFirefox } from "playwright-core";
import { findProgram } from "./user";

/** It looks up no name, and has nothing to fetch in the background. */
const OFFLINE = {
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "network.proxy.type": 0,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "app.normandy.enabled": false,
  "app.update.auto": false,
  "browser.region.network.url": "",
  "datareporting.usage.uploadEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  "toolkit.telemetry.enabled": false,
  "toolkit.telemetry.unified": false,
};

export const FIREFOX = process.env.FIREFOX ?? findProgram("firefox-esr") ?? "";

/** Playwright hears of no file dialog and no download here, so downloads go to a folder. */
export const launchFirefox = (downloads: string) =>
  _bidiFirefox.launch({
    channel: "moz-firefox",
    executablePath: FIREFOX,
    firefoxUserPrefs: {
      ...OFFLINE,
      "browser.download.folderList": 2,
      "browser.download.dir": downloads,
    },
  });
