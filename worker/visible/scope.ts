import type { Env } from "../env.js";
import type { Site } from "../site.js";
import type { Contents } from "../unfiltered/contents.js";
import type { Viewer } from "../viewer.js";

/** All that a build holds, and the viewer to filter it for. No route is given one. */
export type Scope = Contents & { readonly site: Site; readonly env: Env; readonly viewer: Viewer };
