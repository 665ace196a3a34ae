import { register } from "../register.ts";
import { comparisons } from "../suites/scaling.ts";

await register(comparisons);
