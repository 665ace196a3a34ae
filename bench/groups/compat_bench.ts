import { register } from "../register.ts";
import { comparisons } from "../suites/compat.ts";

register(comparisons);
