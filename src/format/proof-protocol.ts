// How the proof learns which build answers. A build's digest changes with hidden text, so the worker never sends it.
// It only says whether the one in the request is its own, and nobody can guess that without the signing key.

/** In a request, a manifest's digest. In the response to that, a `BuildMatch`. */
export const BUILD_HEADER = "Gatefold-Build";

export type BuildMatch = "same" | "other";
