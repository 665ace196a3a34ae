import { createHash } from "node:crypto";

/**
 * A hash by which large results are compared, also between processes. It ignores
 * the order of members, and rounds big integers as `JSON.parse` does.
 */
export function digestOf(value: unknown): string {
  const text = JSON.stringify(normalized(value));
  return createHash("sha256").update(text).digest("hex");
}

function normalized(value: unknown): unknown {
  if (typeof value === "bigint") return Number(value);
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(normalized);
  const members = Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1);
  return { members: members.map(normalized) };
}
