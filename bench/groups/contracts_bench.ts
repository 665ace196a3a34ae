import { register } from "../register.ts";
import { comparisons } from "../suites/contracts.ts";

register(comparisons);
