import type { Encoding } from "../encoding/encoding.ts";
import type { Settings } from "../options.ts";
import type { ScannedTerminator } from "./scanner.ts";

/** A terminator that is one code unit wherever it stands, which the kernel finds by itself. */
export interface UnitTerminator {
  kind: "unit";
  /** Names it in a saved index. */
  key: string;
  /** The most bytes one terminator spans. */
  reach: number;
  unit: Uint8Array;
  text: string;
  /** CR, when one just before the unit belongs to the terminator. */
  cr: Uint8Array | undefined;
}

export type Terminator = UnitTerminator | ScannedTerminator;

export function unitTerminator(text: string, unit: Uint8Array, cr?: Uint8Array): UnitTerminator {
  return { kind: "unit", key: JSON.stringify(text), reach: unit.length * 2, unit, text, cr };
}

/** LF, with or without a CR before it; or CR, if that is what detection found for `newline: "auto"`. */
export function newlineTerminator({ newline }: Settings, encoding: Encoding, crOnly: boolean): Terminator {
  const [lf, cr] = ["\n", "\r"].map((text) => encoding.encode(text) as Uint8Array);
  if (crOnly) return unitTerminator("\r", cr);
  return unitTerminator("\n", lf, newline === "auto" ? cr : undefined);
}
