export interface Tool {
  id: number;
  name: string;
  cents: number;
}

/** Stands in for a database. */
export const shed = stocked();

export function restock(): void {
  Object.assign(shed, stocked());
}

function stocked() {
  const tools: Tool[] = [
    { id: 1, name: "Saw, fine", cents: 1250 },
    { id: 2, name: "Axe", cents: 900 },
    { id: 3, name: "=Level", cents: 400 },
  ];
  return { tools, keepers: new Set(["kim"]), notice: "Open", loads: [] as string[] };
}
