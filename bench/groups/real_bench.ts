import { register } from "../register.ts";
import { comparisons } from "../suites/real.ts";

register(comparisons);
