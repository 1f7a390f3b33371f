import type { Dialect, DialectName } from "../model/dialect.js";
import { moin } from "./moin/index.js";
import { native } from "./native/index.js";
import { twiki } from "./twiki/index.js";
import { wacko } from "./wacko/index.js";
import { yakibiki } from "./yakibiki/index.js";

export const DIALECTS: Readonly<Record<DialectName, Dialect>> = { native, moin, twiki, wacko, yakibiki };

/** For a wiki whose gatefold.yml names none. */
export const DEFAULT_DIALECT = native;
