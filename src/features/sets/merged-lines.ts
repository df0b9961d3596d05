import { callable } from "../../core/arguments.ts";
import { pumped } from "../../core/flow/drive.ts";
import { flatMap } from "../../core/flow/flow.ts";
import { type IterableStream, streamOf } from "../../core/flow/readers.ts";
import type { Sequence } from "../../core/sequence/sequence.ts";
import { Snapshots } from "../../core/sequence/snapshots.ts";
import { Lines } from "../../core/views/lines.ts";
import { textOfChunks } from "../range-bytes/range-bytes.ts";
import { Merged } from "./merged.ts";

/** The lines of a set in the order of their time stamps. Its `during` and `records` give one too. */
export class MergedLines extends Lines<string> {
  /** @internal */
  declare readonly sequence: Merged;

  /** @internal */
  protected override derive<U>(sequence: Sequence<U>): Lines<U> {
    if (sequence instanceof Merged) return new MergedLines(sequence, this.fileState) as Lines<unknown> as Lines<U>;
    return super.derive(sequence);
  }

  /**
   * The lines as UTF-8, each ended by LF or its own CRLF, and after what `prefix` gives for its file. A chunk is only
   * lent: use or copy it before asking for the one after the next.
   */
  chunks({ prefix = () => "" }: { prefix?: ((file: string) => string) | undefined } = {}): AsyncIterable<Uint8Array> {
    callable("prefix", prefix);
    return pumped(this.sequence.chunks(new Snapshots(), prefix), this.fileState.lifetime);
  }

  /** The lines as UTF-8, each ended by LF or its own CRLF. */
  stream(): IterableStream<Uint8Array<ArrayBuffer>> {
    const lent = this.sequence.chunks(new Snapshots(), () => "");
    return streamOf(
      flatMap(lent, (chunk) => [chunk.slice()]),
      this.fileState.lifetime,
    );
  }

  /** The same as one string. */
  text(): Promise<string> {
    return this.run(
      textOfChunks(
        this.sequence.chunks(new Snapshots(), () => ""),
        this.fileState.settings,
      ),
    );
  }
}
