import { BOOLEANS, choice } from "../../_core/settings.ts";
import type { ConfigureOptions } from "../contract_options.ts";
import { NAMINGS } from "./_naming.ts";

const UNKNOWN_MEMBER_CHOICES = ["skip", "reject"] as const;
const FLAGS = ["ignoreCase", "omitNulls", "omitDefaults"] as const;

/** Those of an object's options that `t.configure` can set too, checked, and with no key for one that is not set. */
export function toConfiguration(options: ConfigureOptions): ConfigureOptions {
  if (typeof options.naming !== "function") {
    choice("naming", options.naming, NAMINGS);
  }
  if (options.unknownMembers as string === "keep") {
    throw new TypeError(
      "Cannot build a contract: to keep unknown members, add a field such as `extra: t.rest()`",
    );
  }
  choice("unknownMembers", options.unknownMembers, UNKNOWN_MEMBER_CHOICES);
  for (const name of FLAGS) choice(name, options[name], BOOLEANS);
  return Object.fromEntries(
    (["naming", "unknownMembers", ...FLAGS] as const)
      .filter((name) => options[name] !== undefined)
      .map((name) => [name, options[name]]),
  );
}
