// A question that takes no more answers may still be waiting for its marks.

import { showLeftBehind } from "./backup.js";
import { awaitMarks } from "./outcomes.js";

showLeftBehind();
// New marks may change which try counts. The whole page shows that try, so it is reloaded.
awaitMarks(() => location.reload());
