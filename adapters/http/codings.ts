// Content-Encoding: which values mean that `fetch` decompresses a body, and how to stop it from decompressing gzip. It does
// that badly: Deno and Chromium stop after the first member, and Node, Bun and Chromium let a cut-off archive pass.

/** What some runtime's `fetch` decompresses. */
const COMPRESSIONS = ["gzip", "deflate", "br", "zstd"];

/** Where Node's `fetch` is made to leave the header, so that it does not act on it. */
const HIDDEN_HEADER = "x-lineslice-content-encoding";

/**
 * The compressions that `fetch` may undo, in the order they were applied. One coding that it does not know, such as
 * the `aws-chunked` that S3 keeps from an upload, makes it leave the whole body as it is.
 */
export function compressionsOf(headers: Headers): string[] {
  const value = headers.get("content-encoding") ?? headers.get(HIDDEN_HEADER) ?? "";
  const codings = value
    .split(",")
    .map((coding) =>
      coding
        .trim()
        .toLowerCase()
        .replace(/^x-gzip$/, "gzip"),
    )
    .filter((coding) => coding !== "" && coding !== "identity");
  return codings.every((coding) => COMPRESSIONS.includes(coding)) ? codings : [];
}

/** The part of undici, which is Node's `fetch`, that hears of a reply. Version 8 replaced the first by the second. */
interface Handler {
  onHeaders?(status: number, headers: unknown[], ...rest: unknown[]): unknown;
  onResponseStart?(controller: { rawHeaders?: unknown }, status: number, headers: object, ...rest: unknown[]): unknown;
}

interface Dispatcher {
  dispatch(options: unknown, handler: Handler): boolean;
}

/** `headers` is a record, or a flat list of names and values. */
function hideEncoding(headers: unknown): void {
  if (Array.isArray(headers)) {
    for (let i = 0; i < headers.length; i += 2) {
      if (String(headers[i]).toLowerCase() === "content-encoding") headers[i] = HIDDEN_HEADER;
    }
    return;
  }
  const record: Record<string, unknown> = Object(headers);
  if (record["content-encoding"] !== undefined) record[HIDDEN_HEADER] = record["content-encoding"];
  delete record["content-encoding"];
}

function globalDispatcher(version: number): Dispatcher {
  return Reflect.get(globalThis, Symbol.for(`undici.globalDispatcher.${version}`));
}

/** Node has no option for it. This sends through the program's own dispatcher, so a proxy that is set there holds. */
const hidingDispatcher: Dispatcher = {
  dispatch(options, handler) {
    const { onHeaders, onResponseStart } = handler;
    if (onHeaders) {
      handler.onHeaders = function (status, headers, ...rest) {
        hideEncoding(headers);
        return onHeaders.call(this, status, headers, ...rest);
      };
    } else if (onResponseStart) {
      handler.onResponseStart = function (controller, status, headers, ...rest) {
        hideEncoding(controller.rawHeaders);
        hideEncoding(headers);
        return onResponseStart.call(this, controller, status, headers, ...rest);
      };
    }
    return globalDispatcher(onHeaders ? 1 : 2).dispatch(options, handler);
  },
};

/**
 * What to add to a request so that its body comes as it was sent, or `undefined` if nothing will do that.
 * Deno needs only `Accept-Encoding: identity`.
 */
export function keepingCompressed(hasOwnFetch: boolean): object | undefined {
  if ("Deno" in globalThis) return {};
  if ("Bun" in globalThis) return { decompress: false };
  if (globalThis.navigator?.userAgent === "Cloudflare-Workers") return { encodeResponseBody: "manual" };
  const isNode = Reflect.get(globalThis, "process")?.versions?.undici !== undefined && !globalThis.location;
  // The caller's `fetch` may have a dispatcher of its own, for a proxy or a certificate, which ours would replace.
  return isNode && !hasOwnFetch ? { dispatcher: hidingDispatcher } : undefined;
}
