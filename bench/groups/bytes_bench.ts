import { register } from "../register.ts";
import { comparisons } from "../suites/bytes.ts";

register(comparisons);
