import { type Row, RUNTIMES, showRatio } from "./table.ts";

const COLOURS = { Deno: "#1f6feb", Bun: "#d29922", Node: "#2da44e" };
const WIDTH = 780;
const LABELS = 320;
const BAR = 13;
const GROUP = 3 * BAR + 16;
const TOP = 56;

function label(x: number, y: number, text: string, attributes = ""): string {
  const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${Math.round(x)}" y="${y}" ${attributes}>${escaped}</text>`;
}

/** An SVG bar chart of `rows`. */
export function toChart(rows: Row[]): string {
  const scale = (WIDTH - LABELS - 60) /
    Math.max(...rows.flatMap((row) => Object.values(row.ratios)));
  const height = TOP + rows.length * GROUP;
  const level = Math.round(LABELS + scale);
  const parts = [
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    label(
      12,
      24,
      "How many times as fast as the peer",
      'font-size="15" font-weight="bold"',
    ),
    ...RUNTIMES.map((name, i) =>
      label(WIDTH - 170 + 55 * i, 24, `■ ${name}`, `fill="${COLOURS[name]}"`)
    ),
  ];
  rows.forEach(({ work, peer, ratios }, index) => {
    const top = TOP + index * GROUP;
    parts.push(
      label(12, top + 16, work),
      label(12, top + 32, `against ${peer}`, 'fill="#666"'),
    );
    RUNTIMES.forEach((name, i) => {
      const width = Math.round((ratios[name] ?? 0) * scale);
      const y = top + i * BAR;
      parts.push(
        `<rect x="${LABELS}" y="${y}" width="${width}" height="${
          BAR - 2
        }" fill="${COLOURS[name]}"/>`,
        label(
          LABELS + width + 5,
          y + 10,
          showRatio(ratios[name]),
          'font-size="11"',
        ),
      );
    });
  });
  parts.push(
    `<path d="M${level} ${TOP - 6}V${
      height - 10
    }" stroke="#333" stroke-dasharray="3"/>`,
    label(level, TOP - 10, "1×", 'text-anchor="middle"'),
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" ` +
    `font-family="sans-serif" font-size="12">\n${parts.join("\n")}\n</svg>\n`;
}
