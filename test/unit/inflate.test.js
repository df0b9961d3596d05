// The inflater, as WebAssembly and as JavaScript, against zlib.
import { createHash } from "node:crypto";
import { constants, gunzipSync, gzipSync, inflateRawSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { settingsFrom } from "../../src/core/options.ts";
import { INPUT, OUTPUT } from "../../src/features/archive/deflate/layout.ts";
import { GzipDecoder } from "../../src/features/archive/gzip.ts";
import { plainInflater, wasmInflater } from "../../src/features/archive/inflater.ts";

const runs = { seed: 1951, numRuns: Number(process.env.LINESLICE_FUZZ_RUNS ?? 400) };
const settings = settingsFrom({ onWarning() {} }, "input");

/** Words, runs and noise, so that every kind of symbol and distance turns up. */
const part = fc.oneof(
  fc.constantFrom("GET /index.html ", "ERROR", "\n", "ab").map((text) => Buffer.from(text)),
  fc.tuple(fc.nat(700), fc.string({ minLength: 1, maxLength: 9 })).map(([n, text]) => Buffer.from(text.repeat(n))),
  fc.uint8Array({ maxLength: 600, size: "max" }),
);
const text = fc
  .tuple(fc.array(part, { minLength: 1, maxLength: 30 }), fc.array(fc.nat(), { maxLength: 200, size: "max" }))
  .map(([parts, picks]) => Buffer.concat(picks.map((pick) => parts[pick % parts.length])));
const { Z_DEFAULT_STRATEGY, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE } = constants;
const packing = fc.record({
  level: fc.nat(9),
  memLevel: fc.integer({ min: 1, max: 9 }),
  strategy: fc.constantFrom(Z_DEFAULT_STRATEGY, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE),
});

describe.each([
  ["WebAssembly", wasmInflater()],
  ["JavaScript", plainInflater()],
])("as %s", (_, inflater) => {
  /** Unpacks in steps of `inputStep` and `outputStep`. With `hops`, each goes on from the last one's access point. */
  function unpack(archive, inputStep, outputStep, hops = false) {
    let decoder = new GzipDecoder(settings, undefined, inflater);
    const parts = [];
    for (let at = 0; ; ) {
      const part = decoder.pull(outputStep);
      if (part.length > 0) parts.push(part.slice());
      const place = hops && part.length === outputStep && decoder.place();
      if (place) {
        decoder = new GzipDecoder(settings, { ...place, state: decoder.state() }, inflater);
        at = place.stored;
      } else if (part.length === 0) {
        if (at >= archive.length || decoder.isAtJunk) break;
        decoder.push(archive.subarray(at, at + inputStep));
        at += inputStep;
      }
    }
    if (!decoder.isComplete) throw settings.error("ENCODING", "is cut off");
    return Buffer.concat(parts);
  }

  test("it unpacks what zlib packs, in steps of any size, and from any access point", () => {
    const steps = [fc.constantFrom(3, 100, 65_536), fc.constantFrom(301, 4096, Infinity), fc.boolean()];
    const property = fc.property(text, text, packing, ...steps, (a, b, options, ...how) => {
      const archive = Buffer.concat([gzipSync(a, options), gzipSync(b, options)]);
      expect(unpack(archive, ...how).equals(Buffer.concat([a, b]))).toBe(true);
    });
    fc.assert(property, { ...runs, numRuns: runs.numRuns / 4 });
  });

  test("it takes and refuses the same damaged data as zlib", () => {
    const flips = fc.array(fc.tuple(fc.oneof(fc.nat(80), fc.nat()), fc.nat(7)), { minLength: 1, maxLength: 3 });
    const outcome = (attempt) => {
      try {
        return attempt().toString("base64");
      } catch (error) {
        expect(error.code, error.stack).toMatch(/^(Z_|ENCODING)/);
        return "refused";
      }
    };
    const seen = new Set();
    const property = fc.property(text, packing, flips, (bytes, options, flips) => {
      const body = gzipSync(bytes, options).subarray(0, -8);
      for (const [at, bit] of flips) body[10 + (at % (body.length - 10))] ^= 1 << bit;
      // A trailer that fits whatever zlib makes of it leaves only the inflater to be judged.
      let trailer = Buffer.alloc(8);
      let length = body.length;
      outcome(() => {
        const { buffer, engine } = inflateRawSync(body.subarray(10), { info: true });
        [trailer, length] = [gzipSync(buffer).subarray(-8), 10 + engine.bytesWritten];
        return buffer;
      });
      const archive = Buffer.concat([body.subarray(0, length), trailer]);
      const expected = outcome(() => gunzipSync(archive));
      seen.add(expected === "refused");
      expect(outcome(() => unpack(archive, 1000, Infinity)) === expected).toBe(true);
    });
    fc.assert(property, runs);
    expect(seen.size).toBe(2);
  });

  test("a state from anywhere gives text or a clear error", () => {
    const archive = gzipSync(Array.from({ length: 9000 }, (_, i) => `line ${i * i}\n`).join(""));
    const first = new GzipDecoder(settings, undefined, inflater);
    first.push(archive);
    first.pull(40_000);
    const [place, sound] = [first.place(), first.state()];
    const property = fc.property(
      fc.array(fc.tuple(fc.oneof(fc.nat(24), fc.nat(344)), fc.nat(255)), { minLength: 1 }),
      (edits) => {
        const state = sound.slice();
        for (const [at, byte] of edits) state[at] = byte;
        const decoder = new GzipDecoder(settings, { ...place, state }, inflater);
        decoder.push(archive.subarray(place.stored));
        try {
          while (decoder.pull(Infinity).length > 0);
        } catch (error) {
          expect(error.code, error.stack).toBe("ENCODING");
        }
      },
    );
    fc.assert(property, runs);
  });

  test("its checksum is zlib's, at every length and from any cut", () => {
    // Lengths gather around those where folding begins, and where it takes another round.
    const near = fc.tuple(fc.constantFrom(20, 4800, 18_784, 35_168), fc.nat(40)).map(([edge, by]) => edge + by - 20);
    const length = fc.oneof(near, fc.nat(100_000));
    const property = fc.property(length, length, fc.nat(), (first, second, seed) => {
      const bytes = createHash("shake128", { outputLength: first + second })
        .update(`${seed}`)
        .digest();
      inflater.bytes.set(bytes, OUTPUT);
      const { crc32 } = inflater.calls();
      const crc = crc32(crc32(0, OUTPUT, OUTPUT + first), OUTPUT + first, OUTPUT + bytes.length);
      expect(crc).toBe(gzipSync(bytes, { level: 0 }).subarray(-8).readInt32LE());
    });
    fc.assert(property, runs);
  });

  test("zlib unpacks what it packs", () => {
    const property = fc.property(text, (whole) => {
      const bytes = whole.subarray(0, 34_000);
      inflater.bytes.set(bytes, INPUT);
      const packed = inflater.bytes.slice(OUTPUT, inflater.calls().pack(INPUT, INPUT + bytes.length, OUTPUT));
      expect(inflateRawSync(packed).equals(bytes)).toBe(true);
    });
    fc.assert(property, { ...runs, numRuns: runs.numRuns / 4 });
  });
});
