import { register } from "../register.ts";
import { comparisons } from "../suites/small.ts";

await register(comparisons);
