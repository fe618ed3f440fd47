/** What went wrong, in one word. A later release may add words. */
export type ErrorCode =
  | "unknown_option"
  | "bad_value"
  | "missing_option"
  | "conflict"
  | "saved_town"
  | "bad_option"
  | "bad_argument"
  | "locked"
  | "bad_geometry"
  | "no_land"
  | "no_streets"
  | "no_parcels"
  | "too_large"
  | "no_memory"
  | "cancelled"
  | "unsupported"
  | "failed";

/** Any failure of allot. Test its `code`, because the wording of a message may change. */
export class AllotError extends Error {
  override readonly name = "AllotError";

  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

/** @internal Says of any failure of `work` where it happened. */
export function about<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof AllotError) || error.code === "cancelled") throw error;
    throw new AllotError(error.code, `${place}: ${error.message}`);
  }
}
