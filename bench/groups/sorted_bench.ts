import { register } from "../register.ts";
import { comparisons } from "../suites/sorted.ts";

await register(comparisons);
