import { register } from "../register.ts";
import { comparisons } from "../suites/collections.ts";

register(comparisons);
