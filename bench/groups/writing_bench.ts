import { register } from "../register.ts";
import { comparisons } from "../suites/writing.ts";

register(comparisons);
