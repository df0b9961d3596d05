// UTF-16 and UTF-32.

import type { Encoding } from "../../core/encoding/encoding.ts";
import { UTF_LABEL } from "../../core/encoding/label.ts";
import { decodeByPoints, isScalar, UTF8, validating } from "../../core/encoding/utf8.ts";

/** The code unit at `at`, or -1 when the bytes end inside it. */
export function unitAt(bytes: Uint8Array, at: number, width: number, little: boolean): number {
  if (at + width > bytes.length) return -1;
  let unit = 0;
  for (let i = 0; i < width; i++) unit = unit * 256 + bytes[little ? at + width - 1 - i : at + i];
  return unit;
}

function wide(width: 2 | 4, little: boolean): Encoding {
  const validLength = (bytes: Uint8Array, at: number): number => {
    const unit = unitAt(bytes, at, width, little);
    if (isScalar(unit)) return width;
    const isHighSurrogate = width === 2 && unit >> 10 === 0x36;
    const isPair = isHighSurrogate && unitAt(bytes, at + 2, 2, little) >> 10 === 0x37;
    return isPair ? 4 : 0;
  };
  const encoding = validating(`utf-${width * 8}${little ? "le" : "be"}`, width, validLength, (text) => {
    const view = new DataView(new ArrayBuffer(text.length * width));
    let length = 0;
    for (let i = 0; i < text.length; i++, length += width) {
      if (width === 2) view.setUint16(length, text.charCodeAt(i), little);
      else {
        const point = text.codePointAt(i) as number;
        view.setUint32(length, isScalar(point) ? point : 0xfffd, little);
        if (point > 0xffff) i++;
      }
    }
    return new Uint8Array(view.buffer, 0, length);
  });
  // No runtime decodes UTF-32.
  if (width === 4) {
    encoding.decode = (bytes) =>
      decodeByPoints(bytes, encoding, (at) => (validLength(bytes, at) ? unitAt(bytes, at, 4, little) : 0xfffd));
  }
  return encoding;
}

/** The UTF that a lower-case label names, if it names one. */
export function unicodeEncoding(label: string): Encoding | undefined {
  const [, bits, order] = UTF_LABEL.exec(label) ?? [];
  if (bits === undefined) return undefined;
  return bits === "8" ? UTF8 : wide(bits === "16" ? 2 : 4, order !== "be");
}
