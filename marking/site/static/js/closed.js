// A question that takes no more answers may still be waiting for its marks.

import { awaitMarks } from "./outcomes.js";

awaitMarks(() => document.getElementById("summary").focus({ preventScroll: true }));
