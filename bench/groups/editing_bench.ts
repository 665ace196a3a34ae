import { register } from "../register.ts";
import { comparisons } from "../suites/editing.ts";

register(comparisons);
