import { register } from "../register.ts";
import { comparisons } from "../suites/walking.ts";

await register(comparisons);
