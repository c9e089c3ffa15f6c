// CG reads a row's neighbours once in every pass, and a long row's do not stay in the cache meanwhile. So a group of
// long rows goes through each pass side by side, all at the same fraction of their ratings. As a row's columns ascend,
// the rows then want the same few neighbours at the same time. A row's result does not depend on its group.
import { addRatings, beginDescent, closePass, Descent, descentBytes, openPass } from './conjugate';
import { firstOf, lengthOf, listRatings, Problem, prepareRow } from './problem';
import { copy, FLOAT } from './simd';
import { keepSolution, setUp, solveRow } from './solve';
import { solution, width } from './workspace';

/** A stretch is a whole number of vectors of ratings, and long enough to pay for its start. */
const STRETCH: usize = 16 * FLOAT;

function edgeOf(length: usize, stage: usize, stages: usize): usize {
  return stage === stages ? length : <usize>((<u64>length * stage) / stages) & ~(STRETCH - 1);
}

function descentAt(descents: usize, member: usize): Descent {
  return changetype<Descent>(descents + (member / FLOAT) * descentBytes());
}

function passTogether(problem: Problem, rows: usize, size: usize, descents: usize, stages: usize, pass: u32): void {
  for (let stage: usize = 0; stage < stages; stage++) {
    for (let member: usize = 0; member < size; member += FLOAT) {
      const descent = descentAt(descents, member);
      if (!descent.goesOn) continue;
      const row = load<usize>(rows + member);
      const from = edgeOf(lengthOf(problem, row), stage, stages);
      const length = edgeOf(lengthOf(problem, row), stage + 1, stages) - from;
      if (stage === 0) openPass(problem, descent);
      if (length > 0) {
        listRatings(problem, firstOf(problem, row) + from, length);
        addRatings(descent, pass, length);
      }
      if (stage + 1 === stages) closePass(problem, descent, pass);
    }
  }
}

/** Group g's rows are listed from `rows[edges[g]]` up to `rows[edges[g + 1]]`. Its descents follow the workspace. */
export function solveGroups(
  scratch: usize,
  from: usize,
  to: usize,
  rank: usize,
  longest: usize,
  problem: Problem,
  rows: usize,
  edges: usize,
  stages: usize,
): void {
  const descents = scratch + setUp(scratch, rank, longest, problem);
  for (let group = from; group < to; group++) {
    const members = rows + load<usize>(edges + group * FLOAT) * FLOAT;
    const size = rows + load<usize>(edges + group * FLOAT, 4) * FLOAT - members;
    for (let member: usize = 0; member < size; member += FLOAT) {
      const row = load<usize>(members + member);
      prepareRow(problem, firstOf(problem, row), lengthOf(problem, row));
      const address = changetype<usize>(descentAt(descents, member));
      beginDescent(problem, address, problem.out + row * width, lengthOf(problem, row));
    }
    for (let pass: u32 = 0; pass <= problem.cgSteps; pass++)
      passTogether(problem, members, size, descents, stages, pass);
    for (let member: usize = 0; member < size; member += FLOAT) {
      const row = load<usize>(members + member);
      copy(solution, descentAt(descents, member).x, width);
      if (descentAt(descents, member).failed || !keepSolution(problem, row)) solveRow(problem, row);
    }
  }
}
