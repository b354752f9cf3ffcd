/** Pages show it and a script holds it, so that the recorded build and today's differ as after any deploy. */
export const EDITION: string = import.meta.env.VITE_EDITION ?? "new";
