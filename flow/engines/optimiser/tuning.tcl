# The optimiser's constants. It reads the database and the timer, and changes the netlist and the placement.
# loop.tcl is the place to start reading. The files named *-plan.tcl call no tool.

namespace eval optimiser::tune {
  # --- The loop ---
  # The share of the margins that the second and later rounds for margin aim at, that of the closing rounds after those,
  # and the share of its aim that a round for margin is content with.
  variable LATER_AIM 0.5
  variable CLOSING_AIM 0.25
  variable ACCEPTED_SHARE 0.5
  # Setup that is short by this share of the period gets no round but the first.
  variable HOPELESS 0.25
  # A net beyond a limit weighs as much as this share of a period of TNS.
  variable OVERLOAD_WEIGHT 0.05
  # So many rounds in a row that leave this share of the least faults so far end the loop.
  variable LOOP_STALLS 3
  variable LOOP_STALLED_SHARE 0.9

  # --- Cells ---
  # A planned load stays below this share of its driver's capacitance limit, and that of a resized cell below this.
  variable PLANNED_LOAD_SHARE 0.7
  variable RESIZED_LOAD_SHARE 0.8
  # However slow a cell's own transition is, its load may add this share of the transition that is aimed for.
  variable LEAST_SLEW_SHARE 0.3
  # A heavier load costs its driver's own delay, and about a third as much again through the slower transition.
  variable SLEW_COST 1.35

  # --- Buffer trees ---
  # A Steiner tree over n scattered pins is about this many times sqrt(n * area) long, plus this many half-perimeters.
  variable STEINER_BY_AREA 0.76
  variable STEINER_BY_SPAN 0.35
  # The wire to one node is taken to carry at least one part in so many of its driver's load.
  variable SHARED_LOAD_PARTS 5
  # A wire's own delay may be this share of the transition that is aimed for.
  variable WIRE_SLEW_SHARE 0.25
  # A buffer that cannot drive its loads from where it is wanted keeps this share of its distance from them, and tries
  # again until the least share is left.
  variable RETREAT 0.85
  variable LEAST_ADVANCE 0.005
  variable SAME_PLACE_UM 0.01
  variable KOHM_FF_PER_NS 1000
  variable DATA_FANOUT 32
  # A data net is planned only if a rough load, with each pin as so many inputs of the weakest buffer, comes to this
  # share of what its driver can take.
  variable ROUGH_PIN_BUFFERS 2.5
  variable LIGHT_SHARE 0.8

  # --- The clock tree ---
  variable LEAF_FANOUT 36
  variable TRUNK_FANOUT 16
  # Only so many of the weakest buffers serve as padding, and one is added only if it gains this much.
  variable PADDING_BUFFERS 4
  variable LEAST_PADDING_GAIN_NS 0.001
  # Branches that lie too far apart for one buffer are each brought near enough for this share of the transition.
  variable FAR_SLEW_SHARE 0.7

  # --- Wires of changed nets ---
  variable MOST_DETOUR 4
  variable LEAST_WIRE_FF 0.001

  # --- Slew and load ---
  variable LIMIT_PASSES 4

  # --- Setup, path by path ---
  variable SETUP_PASSES 40
  # The first round on global routes leaves the fine work to the next, since its legalising would undo it.
  variable ROUGH_PASSES 8
  # The passes before whole cones are sized, and those for endpoints that the fixes of others have slowed.
  variable FEW_PASSES 3
  # So many passes in a row that leave this share of the least TNS so far end the repair.
  variable SETUP_STALLS 3
  variable SETUP_STALLED_SHARE 0.96
  # In delays of an unloaded buffer: how near to its margin an endpoint is watched, how far past it fixes aim, what a
  # stronger buffer has to gain over a weaker one, the wire that is worth a repeater, and the least gain of a fix.
  variable NEARLY_CRITICAL 3
  variable OVERSHOOT 0.5
  variable STRONGER_BUFFER_GAIN 0.1
  variable LONG_WIRE 1.2
  variable LEAST_GAIN 0.04
  # Listing one more path to an endpoint takes about as long as timing so many cells again.
  variable CELLS_PER_PATH 200
  variable FEWEST_PATHS 60
  variable MOST_PATHS 600
  variable MOST_PATHS_PER_ENDPOINT 30
  # A repeater saves this share of its wire's delay, and takes the loads that are so many times as far away as it is.
  variable REPEATER_SAVING 0.8
  variable BEYOND_REPEATER 1.5
  # One resize may add this many times a cell's input capacitance, and so many fF more.
  variable MOST_GROWTH 1.2
  variable MOST_GROWTH_FF 0.5

  # --- Setup, cone by cone ---
  # Every cell that lacks this share of the period is fixed at once, if that gains so many delays of a buffer.
  variable CONE_LACK 0.1
  variable LEAST_CONE_GAIN 0.2
  variable CONE_PASSES 6
  variable VT_PASSES 2
  # A faster Vt moves no wire, so it aims at this many times the margin.
  variable VT_AIM 2
  # Leakage recovery spends this share of the slack.
  variable RECOVERED_SHARE 0.7

  # --- Useful skew ---
  # Each pass puts one more buffer before a register's clock pin.
  variable SKEW_PASSES 8
  # The share of the period by which a register's clock may be late. Each stage leaves some to those that know more.
  variable MOST_SKEW {placed 0.06 global 0.15 extracted 0.2}
  # The next stage has to have more slack than this one, by so many delays of that buffer.
  variable SPARE_BUFFERS 1.5

  # --- Hold ---
  variable HOLD_PASSES 24
  # Each of these passes spares setup by delaying one short path to an endpoint. Later ones delay the endpoint itself.
  variable SPARING_PASSES 16
  # An endpoint gets as many hold buffers as it lacks delays of one, rounded up from this share short of the next.
  variable HOLD_ROUNDING 0.3
  # Where more rounds follow, paths are set aside as safe only with so many buffers' delay beyond the margin.
  variable HOLD_RESERVE 1
  # An endpoint with the setup slack for so many hold buffers is taken to have enough.
  variable MOST_HOLD_BUFFERS 10
}
