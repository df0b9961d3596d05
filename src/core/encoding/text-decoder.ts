/**
 * The `decode` of a TextDecoder that may be kept for ever. Safari's throws for good once it has been given 2 GiB in
 * all (WebKit bug 280593), so one that throws is replaced.
 */
export function lastingDecoder(label: string): (bytes: Uint8Array) => string {
  // Not `fatal`, which is up to eight times slower on Deno. Callers look for U+FFFD instead.
  const create = () => new TextDecoder(label, { ignoreBOM: true });
  let decoder = create();
  return (bytes) => {
    try {
      return decoder.decode(bytes);
    } catch {
      decoder = create();
      return decoder.decode(bytes);
    }
  };
}
