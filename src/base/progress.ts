/** Called as a long piece of work goes on, with how many of the items in a stage are done. */
export type Progress = (stage: string, done: number, total: number) => void;
