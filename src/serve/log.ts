/** Takes one line for whoever runs the server or the deploy. The command that started it decides where the line goes. */
export type Log = (line: string) => void;
