/** Tells how far a long piece of work has come. */
export type Progress = (stage: string, done: number, total: number) => void;
