/** The app's data. A test starts from the same as the recorded pages show. */
export const store = startingData();

export function resetStore(): void {
  Object.assign(store, startingData());
}

function startingData() {
  return {
    notes: [
      { id: 1, text: "Milk" },
      { id: 2, text: "Bread" },
    ],
    lastId: 2,
    /** Each request for a change that has reached its handler, with what became of it. */
    handled: [] as [what: string, values?: unknown][],
  };
}
