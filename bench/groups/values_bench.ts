import { register } from "../register.ts";
import { comparisons } from "../suites/values.ts";

await register(comparisons);
