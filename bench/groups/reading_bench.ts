import { register } from "../register.ts";
import { comparisons } from "../suites/reading.ts";

register(comparisons);
