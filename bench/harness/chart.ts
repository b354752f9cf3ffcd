import { median, type Result } from "./results.ts";

const WIDTH = 720;
const LABELS = 170;
const LONGEST_BAR = 470;
const ROW = 26;

/** An SVG with a bar for each subject's median, and a line from its least to its most. */
export function chartOf({ unit, samples }: Result): string {
  const rows = Object.entries(samples).sort(([, a], [, b]) => median(b) - median(a));
  const scale = LONGEST_BAR / Math.max(...Object.values(samples).flat());
  const x = (value: number): number => Math.round(LABELS + value * scale);
  const marks = rows.map(([name, values], i) => {
    const y = ROW * (i + 1.5);
    const [least, middle, most] = [Math.min(...values), median(values), Math.max(...values)];
    const colour = name.startsWith("waymark") ? "#0f766e" : "#a8b3c0";
    return (
      `<text x="${LABELS - 8}" y="${y + 4}" text-anchor="end">${name}</text>` +
      `<path d="M${LABELS} ${y}H${x(middle)}" stroke="${colour}" stroke-width="18"/>` +
      `<path d="M${x(least)} ${y}H${x(most)}" stroke="#111"/>` +
      `<text x="${x(most) + 6}" y="${y + 4}">${Math.round(middle).toLocaleString("en")}</text>`
    );
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${ROW * (rows.length + 1.5)}" width="${WIDTH}" font-family="sans-serif" font-size="13">`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    `<text x="${LABELS}" y="18" font-weight="bold">${unit}: median, and least to most</text>`,
    ...marks,
    "</svg>\n",
  ].join("\n");
}
