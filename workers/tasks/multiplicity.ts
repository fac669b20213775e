import { testGraph } from '../../src/multiplicity/graph/test-graph.ts';
import { testSequentialGraph } from '../../src/multiplicity/graph/test-sequential-graph.ts';

export const multiplicityTasks = { graph: testGraph, sequentialGraph: testSequentialGraph };
