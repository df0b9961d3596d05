// The bytes of a view that is written over its own file. The file keeps its form, but for what the options name.

import type { Mode, View } from "../../src/adapter-api.ts";
import {
  concat,
  encodeText,
  encodingFor,
  hasAt,
  joinSettings,
  LineFile,
  LineRange,
  Lines,
  NO_BYTES,
  RangeSequence,
} from "../../src/adapter-api.ts";
import { gzipped } from "./compression.ts";
import type { WriteOptions } from "./join-lines.ts";
import { type Form, Respeller, terminatorsOf } from "./respell.ts";

/** A range needs no decoding: its bytes are copied, after the BOM, and its last line is ended. */
async function* copied(range: LineRange, form: Form, bom: Uint8Array): AsyncGenerator<Uint8Array> {
  const terminators = form.terminators.map((text) => encodeText(text, form.encoding));
  const reach = Math.max(1, ...terminators.map(({ length }) => length));
  let last = NO_BYTES;
  let isFirst = true;
  yield bom;
  for await (const chunk of range.stream()) {
    const bytes = isFirst && hasAt(chunk, 0, bom) ? chunk.subarray(bom.length) : chunk;
    isFirst = false;
    last = concat([last, bytes.subarray(-reach)]).subarray(-reach);
    yield bytes;
  }
  const isEnded = terminators.some((terminator) => hasAt(last, last.length - terminator.length, terminator));
  if (last.length > 0 && !isEnded && form.eol !== undefined) yield encodeText(form.eol, form.encoding);
}

async function* respelled(
  lines: Lines<string>,
  respeller: Respeller,
  bom: Uint8Array,
  finalNewline: boolean,
): AsyncGenerator<Uint8Array> {
  let terminatorDue = NO_BYTES;
  yield bom;
  for await (const page of lines.entries({ bytes: true }).pages()) {
    const parts: Uint8Array[] = [];
    for (const { value, bytes = NO_BYTES } of page) {
      for (const line of Array.isArray(value) ? value : [value]) {
        const { text, terminator } = respeller.spell(line, bytes);
        parts.push(terminatorDue, text);
        terminatorDue = terminator;
      }
    }
    yield concat(parts);
  }
  if (finalNewline) yield terminatorDue;
}

/** Reads nothing but the file's form until it is iterated, so a refusal comes before anything is written. */
export async function rewrittenBytes(
  view: View<string, Mode>,
  options: WriteOptions,
): Promise<AsyncIterable<Uint8Array>> {
  const { sequence, fileState } = view;
  const { settings } = fileState;
  const file = new LineFile(new RangeSequence(fileState), fileState);
  const { compression } = await file.info();
  if (compression && compression !== "gzip")
    throw settings.error("UNSUPPORTED", "is compressed in a format that cannot be written; write to another path");

  const info = await file.info();
  const form: Form = {
    encoding: encodingFor(info.encoding),
    eol: info.eol,
    terminators: terminatorsOf(settings, info.eol),
  };
  const label = options.encoding ?? info.encoding;
  const keepsEncoding = encodingFor(label).name === info.encoding;
  const wantsBom = options.bom ?? (keepsEncoding ? info.bom : encodingFor(label).width > 1);
  const { encoding, prefix } = joinSettings({ ...options, encoding: label, bom: wantsBom });
  const bom = encodeText(prefix, encoding);

  const finalNewline = options.finalNewline !== false;
  const changesForm = options.encoding !== undefined || options.eol !== undefined || wantsBom !== info.bom;
  const keepsLinesWhole = settings.longLines === "error";
  const canCopy = sequence instanceof RangeSequence && keepsLinesWhole && finalNewline && !changesForm;
  const chunks = canCopy
    ? copied(new LineRange(sequence, fileState), form, bom)
    : respelled(new Lines(sequence, fileState), new Respeller(form, settings, options), bom, finalNewline);
  return compression ? gzipped(chunks) : chunks;
}
