import type { AclEditing } from "../model/acl-slot.js";
import type { Settings } from "../model/settings.js";
import { moin } from "./moin/editing.js";
import { native } from "./native/editing.js";
import { twiki } from "./twiki/editing.js";
import { wacko } from "./wacko/editing.js";
import { yakibiki } from "./yakibiki/editing.js";

export const EDITING: Readonly<Record<Settings["dialect"], AclEditing>> = { native, moin, twiki, wacko, yakibiki };
