import { playwright } from "@vitest/browser-playwright";
import { defineConfig } from "vitest/config";
import { root } from "../scripts/tools.js";
import { chromiumOptions } from "./support/browsers.js";

// The limits only catch a hang; no test asserts a time.
const limits = { testTimeout: 180_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    // Tests wait for their servers and children much of the time, so even two cores take two at once.
    maxWorkers: 2,
    projects: [
      {
        test: {
          ...limits,
          name: "node",
          include: ["**/*.test.js"],
          exclude: ["**/node_modules", "**/*.browser.test.js"],
          // Node loads these itself. Through Vite they would be transformed for each run, and every imported name be a getter.
          server: { deps: { external: [/\/dist\//, /\/test\/conformance\//] } },
        },
      },
      {
        server: { host: "127.0.0.1", fs: { allow: [root] } },
        optimizeDeps: { include: ["fast-check"] },
        test: {
          ...limits,
          name: "chromium",
          include: ["runners/*.browser.test.js"],
          browser: {
            enabled: true,
            headless: true,
            screenshotFailures: false,
            provider: playwright({ launchOptions: chromiumOptions() }),
            instances: [{ browser: "chromium" }],
          },
        },
      },
    ],
  },
});
