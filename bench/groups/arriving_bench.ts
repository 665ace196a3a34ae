import { register } from "../register.ts";
import { comparisons } from "../suites/arriving.ts";

register(comparisons);
