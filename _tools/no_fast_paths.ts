/** Preloaded to run the suite on the plain implementations alone. */
import { setFastPaths } from "../_internal/fast_paths.ts";

setFastPaths(false);
