import { spawn } from "node:child_process";
import { once } from "node:events";
import { scratchFolder } from "../../_tools/script.ts";

const TIME_LIMIT = 120_000;

/** With these, the browser talks to nothing but the loopback server. */
const OFFLINE = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  "--no-first-run",
  "--no-proxy-server",
];

/**
 * Keeps `url` open in headless Chromium until `result` settles. The program is
 * `$CHROMIUM`, or else `chromium` on the PATH.
 */
export async function openInChromium<T>(
  url: string,
  result: Promise<T>,
): Promise<T> {
  const browser = spawn(Deno.env.get("CHROMIUM") ?? "chromium", [
    ...["--headless", "--disable-gpu", `--user-data-dir=${scratchFolder()}`],
    ...OFFLINE,
    // Chromium will not start its sandbox as root.
    ...(Deno.uid() === 0 ? ["--no-sandbox"] : []),
    url,
  ], { stdio: ["ignore", "ignore", "pipe"], timeout: TIME_LIMIT });

  let log = "";
  browser.stderr.on("data", (text) => log += text);
  const closed = once(browser, "close");
  try {
    return await Promise.race([
      result,
      closed.then(() =>
        Promise.reject(
          new Error(`Chromium ended before the page reported:\n${log}`),
        )
      ),
    ]);
  } finally {
    browser.kill();
    await closed;
  }
}
