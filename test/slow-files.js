export const SLOW_FILES = [];
