import { testGraph } from '../../src/multiplicity/graph/test-graph.ts';
import { testSequentialGraph } from '../../src/multiplicity/graph/test-sequential-graph.ts';
import { selectBest } from '../../src/multiplicity/select-best/select-best.ts';

export const multiplicityTasks = { graph: testGraph, sequentialGraph: testSequentialGraph, selectBest };
