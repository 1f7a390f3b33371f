/** Code points that Unicode sets aside for programs' own use. Each has one job here, so they are listed together. */
export const NONCHARACTERS = { hole: "\ufdd0", tableBar: "\ufdd1", brace: "\ufdd2", include: "\ufdd3" } as const;
