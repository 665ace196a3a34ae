import { register } from "../register.ts";
import { comparisons } from "../suites/dotnet.ts";

register(comparisons);
