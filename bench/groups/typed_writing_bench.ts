import { register } from "../register.ts";
import { comparisons } from "../suites/typed_writing.ts";

await register(comparisons);
