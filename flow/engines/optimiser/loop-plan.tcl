# What each round of the loop aims at, when the loop ends, and which round's design is kept. It touches no database.
# Uses: tuning records

# What a round found before it changed anything. Times are shares of the period, and no TNS is positive. `setupSlack` is
# at most the margin that was aimed at. `thinHold` is what `thin_hold` gives.
record optimiser::faults {wires overloadedNets holdTns setupTns setupSlack thinHold}

# A hold slack that no round for margin is content with counts as the setup slack with the same share of its margin.
proc optimiser::thin_hold {slack holdMargin setupMargin} {
  if {$slack < 0 || $slack >= $tune::ACCEPTED_SHARE * $tune::LATER_AIM * $holdMargin} {return Inf}
  expr {$setupMargin * $slack / $holdMargin}
}

# For the round of this number, from 1: the share of the margins that its fixes aim at, and the share below which a
# slack needs fixing. After `marginRounds`, only what fails is worth another round.
proc optimiser::aim_of {round marginRounds} {
  if {$round > $marginRounds} {return [list $tune::CLOSING_AIM 0]}
  set aim [expr {$round == 1 ? 1.0 : $tune::LATER_AIM}]
  list $aim [expr {$tune::ACCEPTED_SHARE * $aim}]
}

# The faults that no slower clock would mend.
proc optimiser::lasting_faults {faults} {
  expr {$tune::OVERLOAD_WEIGHT * [faults.overloadedNets $faults] - [faults.holdTns $faults]}
}

# The index of the best of these rounds. No timing is worth a fault in the wires, and no setup slack a fault of hold,
# slew or load. Then the thinner of the two margins decides. Of equal rounds the earliest is kept.
proc optimiser::best_round {rounds} {
  set index -1
  set ranks [lmap faults $rounds {
    set slack [expr {min([faults.setupSlack $faults], [faults.thinHold $faults])}]
    set setup [list [expr {-[faults.setupTns $faults]}] [expr {-$slack}]]
    list [faults.wires $faults] [lasting_faults $faults] {*}$setup [incr index]
  }]
  # The sort is stable.
  foreach column {3 2 1 0} {set ranks [lsort -real -index $column $ranks]}
  lindex $ranks 0 end
}

# Whether the last rounds have gained too little. New wires can break what was met, so one bad round is no stall.
proc optimiser::has_stalled {rounds} {
  if {[llength $rounds] <= $tune::LOOP_STALLS} {return 0}
  set totals [lmap faults $rounds {expr {[lasting_faults $faults] - [faults.setupTns $faults]}}]
  set before [least [lrange $totals 0 end-$tune::LOOP_STALLS]]
  expr {[least $totals] > $tune::LOOP_STALLED_SHARE * $before}
}
