// Makes the modules that hold WebAssembly from their sources. With --check, fails if one is stale.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { installPackages, root, toolsFolder } from "./tools.js";

installPackages(toolsFolder);
const read = (path) => readFileSync(join(root, path), "utf8");

/** Compiles `exports` in `folder`. A file `NAME.as` is taken before `NAME.ts`. */
async function fromAssemblyScript(folder, ...flags) {
  const { main } = await import(pathToFileURL(join(toolsFolder, "node_modules/assemblyscript/dist/asc.js")));
  const readFile = (name) => {
    for (const path of [name.replace(/\.ts$/, ".as"), name]) {
      try {
        // It has neither extensions in imports, nor imports of types.
        return read(join(folder, path))
          .replace(/\.ts";/g, '";')
          .replace(/\btype (?=int\b[^=]*? from|\{)/g, "");
      } catch {}
    }
    return null;
  };
  let binary;
  const writeFile = (_, bytes) => {
    binary = bytes;
  };
  const options = ["-O3", "--runtime", "stub", "--importMemory", "--noExportMemory", "--noAssert", "-o", "out.wasm"];
  const { error, stderr } = await main(["exports.ts", ...options, ...flags], {
    readFile,
    writeFile,
    listFiles: () => [],
  });
  if (error) throw new Error(stderr.toString());
  return binary;
}

function fromPackage(path) {
  return Buffer.from(/"(AGFzbQ[^"]+)"/.exec(read(`test/node_modules/${path}`))[1], "base64");
}

const SIMD_FLAGS = ["--enable", "simd", "--shrinkLevel", "1"];

/** Each module's path, the name that it exports, what it is made from, and how. */
const MODULES = [
  [
    "src/core/bytes/simd-wasm.ts",
    "SIMD_WASM",
    "assembly/",
    () => fromAssemblyScript("src/core/bytes/assembly", ...SIMD_FLAGS),
  ],
  [
    "src/features/search/find-wasm.ts",
    "FIND_WASM",
    "assembly/",
    () => fromAssemblyScript("src/features/search/assembly", ...SIMD_FLAGS),
  ],
  [
    "src/features/fields/project-wasm.ts",
    "PROJECT_WASM",
    "assembly/",
    () => fromAssemblyScript("src/features/fields/assembly", ...SIMD_FLAGS),
  ],
  [
    "src/features/archive/inflate-wasm.ts",
    "INFLATE_WASM",
    "deflate/",
    () => fromAssemblyScript("src/features/archive/deflate"),
  ],
  [
    "src/features/archive/zstd/zstd-wasm.ts",
    "ZSTD_WASM",
    "the zstddec package",
    () => fromPackage("zstddec/dist/zstddec-stream.mjs"),
  ],
];

for (const [path, name, source, make] of MODULES) {
  const text = `// Generated from ${source} by \`npm run kernel\`. Do not edit.
export const ${name}: string =
  "${Buffer.from(await make()).toString("hex")}";
`;
  if (!process.argv.includes("--check")) writeFileSync(join(root, path), text);
  else if (read(path) !== text) {
    console.error(`${path} does not match ${source}; run \`npm run kernel\``);
    process.exitCode = 1;
  }
}
