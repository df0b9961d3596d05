import { systemTool } from "../../scripts/tools.js";

/** Playwright's launch options for the system's Chromium, kept off the network. */
export function chromiumOptions() {
  return {
    executablePath: systemTool("chromium"),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  };
}

/** The same engine without the browser's own interface, which takes over half the time of each new tab. */
export function headlessShellOptions() {
  return { ...chromiumOptions(), executablePath: systemTool("chromium-headless-shell") };
}

/** Puppeteer's launch options for the system's Firefox. */
export function firefoxOptions() {
  return { browser: "firefox", executablePath: systemTool("firefox-esr"), headless: true };
}
