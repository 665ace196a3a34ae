import { register } from "../register.ts";
import { comparisons } from "../suites/patches.ts";

await register(comparisons);
