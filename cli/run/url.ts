// Loaded on demand, as it brings all of the HTTP adapter.

export { open as openUrl } from "../../adapters/http.ts";
