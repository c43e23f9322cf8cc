"""The methods and the bound of Zak and Turok's paper.

`decomposition` assigns each side by its own leg (Problems 1 and 2), and then each side given the
other (3 and 4). The better pair's cost is kept as `first_round_cost`. It then repeats with the
next-best solutions of 1 and 2. Its bound is formula (20).

`algorithm-a` is best-first branch and bound on formulas (23) to (29), and branches on the largest
regret, (30) to (32). Its subtrees are divided among the threads, and it drops the worst nodes when
it has too many. `dive` walks the same tree depth first, and backtracks at dead ends.

They depart from the printed text as follows.

- (9) and (10) constrain z by sums. Here z is the product of the two assignments.
- (7) weighs by a single flow. Here it weighs by the total received.
- (12) to (15) have no sum over the other side's offices, and (13) tests the destination's variable.
  Here they sum over those offices, and (13) tests the origin's.
- (17) sums over hubs and minimises over origins. Here it is the reverse, as in (24).
- Step 2 adds the regret to the parent's bound. Here the child's bound is recomputed, as the sum
  holds for only one branch of the maximum in (29).
- Step 3 compares a plan with its own node's bound. Here it is compared with the least bound of all
  open nodes.
- The text's bounds range over all lanes, and forget dropped nodes. Here forbidden lanes are
  skipped, and dropped nodes count in the bound.
- Algorithm A starts with no plan. Here a dive of up to half the time limit supplies one.
- The text solves Problems 1 and 2 by its own tree, whose open nodes give the next-best solutions.
  Here HiGHS solves them from a quick packing, and a cut excludes each solution tried.
- The text may drop long lanes beforehand. Here the `max_…_km` settings do that.
"""
