import type { PublicCalls } from "./types/generated.js";

export type * from "./types/names.js";

/** The version of Driftfield, such as "0.2.0". */
export const version: string;

/** Starts an engine. Every call that fails rejects with a `DriftfieldError`, and the engine stays usable. */
export function load(options?: LoadOptions): Promise<Driftfield>;

export interface LoadOptions {
  /** How many workers share a fit. The default is one for each core, up to 8. Results do not depend on it. */
  workers?: number;
  /** Hears how many bytes of the engine have arrived. */
  onDownload?: (progress: { loaded: number; total: number }) => void;
}

export interface Driftfield extends PublicCalls {
  readonly version: string;
  /** Ends the workers, and rejects the calls that are still open. */
  close(): void;
}
