import { register } from "../register.ts";
import { comparisons } from "../suites/binary.ts";

await register(comparisons);
