// Where a runtime lacks `Symbol.dispose` and `Symbol.asyncDispose`, as Safari does, compiled `using` looks for these.

export const COMPILED_DISPOSE: unique symbol = /* @__PURE__ */ Symbol.for("Symbol.dispose");
export const COMPILED_ASYNC_DISPOSE: unique symbol = /* @__PURE__ */ Symbol.for("Symbol.asyncDispose");
