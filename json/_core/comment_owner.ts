/**
 * Whether a comment belongs to the value or opening bracket before it, and so
 * stays behind that when text is edited or laid out afresh. It does if it is on
 * the same line, unless it stands between a separator and the next entry:
 *
 * ```text
 * 1, // belongs to 1
 * // does not belong to 1
 * 2 /* belongs to 2 *\/, /* belongs to 3 *\/ 3
 * ```
 *
 * @param sameLine No line ends between the token before and the comment.
 * @param afterSeparator The comment follows the comma, or an opening bracket.
 * @param entryOnLine The next entry starts on the comment's line.
 */
export function belongsToPrevious(
  sameLine: boolean,
  afterSeparator: boolean,
  entryOnLine: boolean,
): boolean {
  return sameLine && !(afterSeparator && entryOnLine);
}
