import { BUILD_HEADER, type BuildMatch } from "../src/format/proof-protocol.js";
import { sha256 } from "./auth/keys.js";
import type { RequestContext } from "./context.js";

/** If the request names a build, adds to the finished response whether that is the one that answered. */
export function withBuildMatch({ request, site }: RequestContext, answer: Promise<Response>): Promise<Response> {
  const named = request.headers.get(BUILD_HEADER);
  if (named === null) return answer;
  return answer.then(async (finished) => {
    // Comparing hashes gives nothing away through timing.
    const match: BuildMatch = (await sha256(named)) === (await sha256(site.manifest.digest)) ? "same" : "other";
    const response = new Response(finished.body, finished);
    response.headers.set(BUILD_HEADER, match);
    return response;
  });
}
