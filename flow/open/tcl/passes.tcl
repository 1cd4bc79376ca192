# Which pass the detailed router makes next. This is planning alone: it calls nothing of OpenROAD's.
#
# A pass is a dict. The router cuts the die into square tiles of `size` routing-grid cells, starting at `offset`, and
# reroutes a net in a tile up to `tries` times. `ripUp` says which wires of a tile it takes up: `all`, those with a
# `violation`, those `near` one, or only those of `new` nets. The costs are those of crossing another net (`shortCost`),
# of the place of an earlier violation (`markerCost`, which fades by `decay`) and of a fixed shape (`fixedCost`).

namespace eval passes {
  # A pass that leaves more than this share of the fewest violations so far has stalled.
  variable stallShare 0.8
  # High costs make a search wander over the whole tile. Most violations go at these, in half the time.
  variable lightEffort {tries 8 shortCost 4 markerCost 8 fixedCost 12 decay 0.95}
  # Once few are left or a pass stalls, these take over, and every other stall raises the costs to the next.
  variable efforts {
    {tries 8 shortCost 16 markerCost 32 fixedCost 24 decay 0.95}
    {tries 8 shortCost 32 markerCost 32 fixedCost 80 decay 0.95}
    {tries 8 shortCost 64 markerCost 64 fixedCost 400 decay 0.95}
    {tries 16 shortCost 128 markerCost 128 fixedCost 800 decay 0.99}
    {tries 32 shortCost 256 markerCost 256 fixedCost 800 decay 0.999}
  }
  # After every so many stalls, the wires around the violations are taken up as well.
  variable stallsPerShake 3
  # Up to so many violations lie far apart, and small tiles around them are the quickest.
  variable fewViolations 400
  variable smallSize 7
  # With at most this many left, the router would try 45 ways of repair on each. Routing a tiny tile afresh is nearly
  # always enough, and takes a twentieth of the time, so that is tried first, so many times.
  variable lastViolations 11
  variable freshTries 4
  variable tinySize 3
}

# The one pass that visits every tile. It routes the nets that have no wires, and finds the violations of the others.
proc passes::opening {size hasWires} {
  set pass [dict create size $size offset 0 shortCost 8 fixedCost 8 decay 0.95 followsGuides 1]
  if {$hasWires} {return [dict replace $pass ripUp new tries 3 markerCost 8]}
  dict replace $pass ripUp all tries 2 markerCost 0
}

# The router's second pass visits every tile, whatever it is asked for. This one's tiles start beyond the die.
proc passes::idle {} {dict replace [opening 1000000 0] offset 1000000}

proc passes::stalls {counts} {
  variable stallShare
  set fewest [lindex $counts 0]
  set stalls 0
  set lastStalled 0
  foreach count [lrange $counts 1 end] {
    incr stalls [set lastStalled [expr {$count > $stallShare * $fewest}]]
    set fewest [expr {min($fewest, $count)}]
  }
  list $stalls $lastStalled
}

# The pass after those that left these counts of violations. Its tiles are shifted, so that what lay on a border of
# the last pass's tiles now lies inside one.
proc passes::repair {counts tileSize} {
  variable lightEffort
  variable efforts
  variable stallsPerShake
  variable fewViolations
  variable smallSize
  variable lastViolations
  variable freshTries
  variable tinySize
  lassign [stalls $counts] stalls lastStalled
  set pass [lindex $efforts [expr {min(($stalls + 1) / 2, [llength $efforts] - 1)}]]
  set isSparse [expr {[lindex $counts end] <= $fewViolations}]
  if {!$isSparse && $stalls == 0} {set pass $lightEffort}
  set pass [dict replace $pass ripUp violation followsGuides 0]
  set size [expr {$isSparse ? $smallSize : $tileSize}]
  set nearlyClean [llength [lmap count $counts {if {$count <= $lastViolations} {set count} else continue}]]
  if {$isSparse && [lindex $counts end] <= $lastViolations && $nearlyClean <= $freshTries} {
    dict set pass ripUp all
    set size $tinySize
  } elseif {$isSparse && $lastStalled && $stalls % $stallsPerShake == 0} {
    set pass [dict replace $pass shortCost 8 markerCost 32 ripUp near]
    if {$stalls % (2 * $stallsPerShake) == 0} {
      dict set pass ripUp all
      set size $tinySize
    }
  }
  # Steps of the golden ratio keep each border far from the earlier ones.
  dict replace $pass size $size offset [expr {-round($size * 0.618 * [llength $counts]) % -$size}]
}
