// An open URL keeps the length that it had, however it grows. The viewer looks here for a sign of a write, and
// moves to the longer file when it has checked that it only grew.

import type { Source } from "../messages.ts";

type UrlSource = Source & { kind: "url" };

const CONTENT_RANGE = /^bytes \d+-\d+\/(\d+)$/;

/** `lineslice view` gives each length of its file a URL, whose ETag outlasts an append. */
async function latestServed(source: UrlSource): Promise<Source | undefined> {
  const response = await fetch(new URL("served.json", source.url)).catch(() => undefined);
  if (!response?.ok) throw new Error("lineslice view has stopped. Run it again, and use the address it prints.");
  const { name, size, stamp } = (await response.json()) as { name: string; size?: number; stamp?: string };
  return size === undefined
    ? undefined
    : { ...source, name, version: stamp, url: new URL(`?size=${size}`, source.url).href };
}

/** Whatever goes wrong here is met again on opening, where the library puts it in words. */
async function latestRemote(source: UrlSource): Promise<UrlSource> {
  const init: RequestInit = { headers: { range: "bytes=0-0" }, cache: "no-store", signal: AbortSignal.timeout(30_000) };
  const { headers = new Headers(), body } = (await fetch(source.url, init).catch(() => undefined)) ?? {};
  await body?.cancel();
  const size = CONTENT_RANGE.exec(headers.get("content-range") ?? "")?.[1];
  const written = headers.get("last-modified") ?? "";
  const version = size && `${size} ${headers.get("etag")} ${written}`;
  return { ...source, version, modified: Date.parse(written) || undefined, served: headers.has("lineslice-view") };
}

/** The source as it is now, or `undefined` while it is missing. */
export async function latest(source: Source): Promise<Source | undefined> {
  if (source.kind === "blob") return source;
  if (source.kind === "url") {
    const seen = source.served ? source : await latestRemote(source);
    return seen.served ? await latestServed(seen) : seen;
  }
  const file = await source.handle.getFile().catch(() => undefined);
  return { ...source, version: file && `${file.size} ${file.lastModified}` };
}

/** When a source that `latest` gave was last written, if that is known. */
export async function modifiedOf(source: Source): Promise<number | undefined> {
  if (source.kind === "url") return (source.served ? await latestRemote(source) : source).modified;
  return (source.kind === "blob" ? (source.blob as File) : await source.handle.getFile()).lastModified;
}
