import { register } from "../register.ts";
import { comparisons } from "../suites/streaming.ts";

register(comparisons);
