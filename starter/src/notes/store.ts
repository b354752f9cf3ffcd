// Stands in for a database.
export interface Note {
  id: number;
  author: string;
  text: string;
}

const notes = new Map<number, Note>();
let lastId = 0;

/** The newest comes first. */
export async function notesOf(author: string): Promise<Note[]> {
  return [...notes.values()].filter((note) => note.author === author).reverse();
}

export async function addNote(author: string, text: string): Promise<void> {
  const id = ++lastId;
  notes.set(id, { id, author, text });
}
