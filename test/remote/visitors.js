// By runtime: a function that makes a list of visits there, and gives their outcomes.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { Miniflare } from "miniflare";
import { chromium } from "playwright";
import { runtimes } from "../../scripts/tools.js";
import { headlessShellOptions } from "../support/browsers.js";
import { bundle } from "../support/bundle.js";
import { replyFor, startServer, withHeaders } from "./server.js";

const here = (name) => join(import.meta.dirname, name);

/** Runs `use` on a Chromium page of an origin of its own, which serves the module `entry` as /module.js. */
export async function inPage(entry, use) {
  const script = Buffer.from(await bundle(entry));
  const home = await startServer(({ path }) =>
    path === "/module.js"
      ? withHeaders(replyFor(script), { "content-type": "text/javascript" })
      : withHeaders(replyFor(Buffer.from("<!doctype html>")), { "content-type": "text/html" }),
  );
  const browser = await chromium.launch(headlessShellOptions());
  try {
    const page = await browser.newPage();
    await page.goto(home.origin);
    await page.evaluate("import('/module.js').then((module) => { globalThis.loaded = module; })");
    return await use(page);
  } finally {
    await browser.close();
    home.stop();
  }
}

function inProcess([command, ...args]) {
  return async (visits) => {
    const script = [here("visit-script.js"), JSON.stringify(visits)];
    return JSON.parse((await promisify(execFile)(command, [...args, ...script], { timeout: 170_000 })).stdout);
  };
}

// At this date `fetch` has no cache modes, and takes Authorization along to other origins.
async function inWorkerd(visits) {
  const worker = new Miniflare({
    modules: [{ type: "ESModule", path: "worker.js", contents: await bundle(here("visit-worker.js")) }],
    compatibilityDate: "2024-09-01",
    cf: false,
    host: "127.0.0.1",
  });
  const one = async (visit) =>
    (await worker.dispatchFetch("http://localhost/", { method: "POST", body: JSON.stringify(visit) })).json();
  return await Promise.all(visits.map(one)).finally(() => worker.dispose());
}

/** The visits, made from a Web Worker in Chromium. */
export function inWebWorker(visits) {
  const source = `onmessage = async ({ data: [module, all] }) =>
    postMessage(await Promise.all(all.map((await import(module)).visit)))`;
  const run = ([source, all]) =>
    new Promise((resolve, reject) => {
      const worker = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = ({ message }) => reject(new Error(message));
      worker.postMessage([`${location.origin}/module.js`, all]);
    });
  return inPage(here("visit.js"), (page) => page.evaluate(run, [source, visits]));
}

export const visitors = {
  ...Object.fromEntries(Object.entries(runtimes()).map(([name, command]) => [name, inProcess(command)])),
  workerd: inWorkerd,
  chromium: (visits) =>
    inPage(here("visit.js"), (page) => page.evaluate((all) => Promise.all(all.map(globalThis.loaded.visit)), visits)),
};
