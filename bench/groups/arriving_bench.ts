import { register } from "../register.ts";
import { comparisons } from "../suites/arriving.ts";

await register(comparisons);
