/** Checks the relative links of Markdown pages. */
import { existsSync } from "node:fs";
import { posix } from "node:path";
import { filesIn } from "./project.ts";

/** A page without its code blocks, where brackets and `#` mean other things. */
const prose = (path: string): string =>
  Deno.readTextFileSync(path).replace(/^ *```[^]*?^ *```$/gm, "");

/** The anchors that GitHub and JSR give to a page's headings. */
function anchorsOf(path: string): string[] {
  return [...prose(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading!.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")
  );
}

/** A line for each link, in the pages under `folder`, to a file or heading that is not there. */
export function deadLinks(folder: string): string[] {
  const pages = filesIn(folder).filter((path) => path.endsWith(".md"));
  return pages.flatMap((page) =>
    [...prose(page).replace(/`[^`]*`/g, "").matchAll(/\]\((?!\w+:)([^)]+)\)/g)]
      .filter(([, link]) => {
        const [file, anchor] = link!.split("#");
        const target = file ? posix.join(posix.dirname(page), file) : page;
        return !existsSync(target) ||
          (anchor !== undefined && !anchorsOf(target).includes(anchor));
      })
      .map(([, link]) => `${page} links to ${link}, which is not there`)
  );
}
