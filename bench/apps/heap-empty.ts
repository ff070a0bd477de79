import { probeHeap } from "./heap-probe.js"

probeHeap()
