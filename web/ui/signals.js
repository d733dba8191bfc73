/**
 * Runs some work with a signal that aborts when any of the given ones does. It stands in for AbortSignal.any.
 * @template Result
 * @param {(AbortSignal | undefined)[]} signals
 * @param {(signal: AbortSignal) => Promise<Result>} work
 */
export async function withAnySignal(signals, work) {
  const [joined, ended] = [new AbortController(), new AbortController()];
  for (const signal of signals) {
    if (signal?.aborted) joined.abort(signal.reason);
    signal?.addEventListener("abort", () => joined.abort(signal.reason), { signal: ended.signal });
  }
  try {
    return await work(joined.signal);
  } finally {
    ended.abort();
  }
}
