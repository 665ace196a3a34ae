import { register } from "../register.ts";
import { comparisons } from "../suites/constraints.ts";

await register(comparisons);
