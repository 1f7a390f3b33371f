import type { Env } from "../env.js";
import type { Site, Unfiltered } from "../site.js";
import type { Viewer } from "../viewer.js";

/** All that a build holds, and the viewer to filter it for. A Scope never leaves this folder. */
export type Scope = Unfiltered & { readonly site: Site; readonly env: Env; readonly viewer: Viewer };
