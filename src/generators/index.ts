import type { GeneratorName } from "../base/generator-names.js";
import type { Generator } from "../model/generator.js";

export const GENERATORS: Readonly<Partial<Record<GeneratorName, Generator>>> = {};
