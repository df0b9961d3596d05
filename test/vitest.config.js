import { availableParallelism } from "node:os";
import { playwright } from "@vitest/browser-playwright";
import { defineConfig } from "vitest/config";
import { root } from "../scripts/tools.js";
import { chromiumOptions } from "./support/browsers.js";
import { setCertificatesAside } from "./support/certificates.js";
import { LongestFirst } from "./support/longest-first.js";

setCertificatesAside();

// The limits only catch a hang; no test asserts a time.
const limits = { testTimeout: 180_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    // One more than the cores, as tests often wait for their servers and children. Few, as each may hold a browser.
    maxWorkers: Math.min(availableParallelism() + 1, 6),
    sequence: { sequencer: LongestFirst },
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
