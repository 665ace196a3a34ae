import { register } from "../register.ts";
import { comparisons } from "../suites/query.ts";

register(comparisons);
