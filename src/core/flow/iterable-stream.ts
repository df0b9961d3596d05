/** A `ReadableStream` that `for await` can read on every runtime, Safari included. */
export type IterableStream<T> = ReadableStream<T> & AsyncIterable<T>;

/** Gives `stream` an iterator where the runtime has none. */
export function makeIterable<T>(stream: ReadableStream<T>): IterableStream<T> {
  if (Symbol.asyncIterator in stream) return stream as IterableStream<T>;
  return Object.assign(stream, { [Symbol.asyncIterator]: () => iterate<T>(stream) });
}

async function* iterate<T>(stream: ReadableStream<T>): AsyncGenerator<T> {
  const reader = stream.getReader();
  try {
    for (let step = await reader.read(); !step.done; step = await reader.read()) yield step.value;
  } finally {
    await reader.cancel();
  }
}
