# The closure loop, the same before and after routing. Each round times the design, makes all its fixes on estimates
# of the changed wires, and then has those wires made real.
# Uses: loop-plan limits skew hold-fix
#
# A stage also sources one of the *-wires.tcl files, which says what real wires are. It defines:
#   load_wires      gives the timer all wires, and returns the faults of the rounds that an earlier process has done
#   wire_faults     counts the routing violations of the wires as they are
#   begin_changes   comes before a round's fixes
#   commit_changes  legalises and reroutes what changed, and gives the timer those wires; it takes the rounds so far
#   keep_round      takes the indices of the best round and of the last, and returns that of the design it delivers

# `setupMargin` is a share of the period, `holdMargin` of a hold buffer's delay, and `slewMargin` of the slew limit.
# Load limits are to hold with the share `wireMargin` more wire. The first `marginRounds` are also spent on slacks that
# pass with too little margin. After the first `wireRounds`, setup gets new wires only if no faster Vt mends it.
# Without `timesLast`, a round whose fixes meet setup is the last, and a later stage is left to time its wires.
record optimiser::goal {setupMargin holdMargin slewMargin wireMargin marginRounds wireRounds mostRounds timesLast}

# Gains setup time by the means that move no data wire. A net that is rerouted in a crowded region can come back several
# times as long, which undoes what a buffer or a larger cell has gained.
proc optimiser::gain_in_place {corner endpoints marginNs enoughNs} {
  if {![knows_pin_slacks]} {return 0}
  set made [hasten_cones $corner $endpoints [expr {$tune::VT_AIM * $marginNs}]]
  if {$timer::clocks ne "ideal" && [set delayed [delay_clocks $corner $endpoints $enoughNs]] > 0} {
    incr made [expr {$delayed + [hasten_cones $corner [dict keys [slacks_below $corner $marginNs]] $marginNs]}]
  }
  if {$made > 0} hold::take_back_safe
  return $made
}

# The slowest corner gets the margin. Any other then fails only by what is special to it. Returns the count of fixes.
proc optimiser::repair_setup {endpoints marginNs isLate isLast passes} {
  set slowest [slowest_corner]
  set enoughNs [expr {(1 + $tune::ACCEPTED_SHARE) / 2 * $marginNs}]
  set skewedNs [expr {$tune::ACCEPTED_SHARE * $marginNs}]
  set made [expr {$isLate ? 0 : [size_cells $slowest $endpoints $marginNs $enoughNs $passes]}]
  if {$made == 0 || $isLast} {
    # After sizing, tens of thousands of cells have just their margin, and only those that lack it need a faster Vt.
    set aimNs [expr {$made == 0 ? $marginNs : $skewedNs / $tune::VT_AIM}]
    if {[set gained [gain_in_place $slowest $endpoints $aimNs $skewedNs]] > 0} {
      incr made $gained
      set endpoints [dict keys [critical_slacks $slowest $marginNs]]
    }
    incr made [size_cells $slowest $endpoints $marginNs $enoughNs $passes]
  }
  foreach corner [setup_corners] {
    if {[tns_now_ns $corner] == 0} continue
    incr made [repair_paths $corner [dict keys [slacks_below $corner 0]] $marginNs $enoughNs $tune::FEW_PASSES]
  }
  return $made
}

proc optimiser::wns_now_ns {corner} {
  set wnsNs [worst_slack_ns $corner max]
  expr {[slacks::is_blurred $wnsNs] ? 0 : $wnsNs}
}

proc optimiser::tns_now_ns {corner} {
  set wnsNs [wns_now_ns $corner]
  expr {$wnsNs eq "null" || $wnsNs >= 0 ? 0 : [tns_ns $corner max]}
}

# Times the design and, if it `mayChange`, fixes it. Returns the faults that it found, the count of its fixes, and
# whether they meet setup. Hold is timed last and only once, since changing between setup and exact hold costs a whole
# timing each way.
proc optimiser::run_round {goal round mayChange} {
  lassign [aim_of $round [goal.marginRounds $goal]] aim accepted
  set periodNs $timer::periodNs
  set fullNs [expr {[goal.setupMargin $goal] * $periodNs}]
  set hasTree [expr {$timer::clocks ne "ideal"}]
  set overloaded [llength [overloaded_nets NULL]]
  set critical [critical_slacks [slowest_corner] [expr {$aim * $fullNs}]]
  set tnsNs [sum [lmap corner [setup_corners] {tns_now_ns $corner}]]
  set slackNs [least [list $fullNs {*}[dict values $critical]]]
  set setup [expr {$slackNs < $fullNs ? "setup slack [format %.4f $slackNs] ns" : "setup has its margin"}]
  progress "round $round: $setup, $overloaded nets over a limit"

  set isShort [expr {$slackNs < $accepted * $fullNs || $tnsNs < 0}]
  # After the first round, setup that is met or hopeless keeps its wires.
  set isHopeless [expr {$slackNs < -$tune::HOPELESS * $periodNs}]
  set fixesSetup [expr {$round == 1 ? $isShort || $overloaded > 0 : $isShort && !$isHopeless}]
  set made 0
  set keepsWires [expr {$round > [goal.wireRounds $goal] && $overloaded == 0}]
  if {$mayChange && $fixesSetup && $keepsWires} {
    set made [hasten_cones [slowest_corner] [dict keys $critical] [expr {$tune::VT_AIM * $aim * $fullNs}]]
    if {$made > 0} hold::take_back_safe
    set fixesSetup [expr {[sum [lmap corner [setup_corners] {tns_now_ns $corner}]] < 0}]
    set keepsWires [expr {!$fixesSetup}]
  }
  set padsLoads [expr {[goal.wireMargin $goal] > 0 && $changes::wires in {placed global}}]
  if {$mayChange && $padsLoads} {incr made [repair_loads [goal.wireMargin $goal]]}
  if {$mayChange && ($overloaded > 0 || $fixesSetup || $padsLoads)} {
    incr made [repair_limits [expr {$aim * [goal.slewMargin $goal]}]]
  }
  if {$mayChange && $fixesSetup} {
    set isLate [expr {$changes::wires eq "extracted" || $round > [goal.marginRounds $goal]}]
    set isLast [expr {$round == [goal.mostRounds $goal]}]
    set isRough [expr {$changes::wires eq "global" && $round == 1 && !$isLast}]
    set passes [expr {$isRough ? $tune::ROUGH_PASSES : $tune::SETUP_PASSES}]
    set fixed [repair_setup [dict keys $critical] [expr {$aim * $fullNs}] $isLate $isLast $passes]
    if {$fixed > 0} {incr made [expr {$fixed + [repair_limits 0]}]}
  }
  metric setupLeftNs [set leftNs [wns_now_ns [slowest_corner]]]
  set holdTnsNs 0
  set thinHold Inf
  if {$hasTree} {
    set margin [goal.holdMargin $goal]
    # Once new wires have to be paid for, or if no round is to look again, hold gets its whole aim.
    set enough [expr {($made > 0 && !$keepsWires || ![goal.timesLast $goal] ? $aim : $accepted) * $margin}]
    set reserve [expr {[goal.timesLast $goal] ? $tune::HOLD_RESERVE : 0}]
    lassign [repair_hold [expr {$aim * $margin}] $enough $mayChange $reserve] holdTnsNs buffers least
    set thinHold [thin_hold $least $margin [goal.setupMargin $goal]]
    incr made $buffers
  }
  set shares [lmap ns [list $holdTnsNs $tnsNs $slackNs] {expr {$ns / $periodNs}}]
  list [faults.new [wire_faults] $overloaded {*}$shares $thinHold] $made [expr {$leftNs eq "null" || $leftNs >= 0}]
}

# Shows in the log why a design does not close.
proc optimiser::log_worst_path {} {
  set corner [slowest_corner]
  set wnsNs [worst_slack_ns $corner max]
  if {$wnsNs eq "null" || $wnsNs >= 0} return
  foreach end [lrange [paths_below $corner max [expr {$wnsNs + $timer::HAIR_NS}]] 0 0] {puts [path_report $end]}
}

proc optimiser::faults_json {faults} {
  set periodNs $timer::periodNs
  json_object [list wireFaults [faults.wires $faults] overloadedNets [faults.overloadedNets $faults] \
    holdTnsNs [expr {$periodNs * [faults.holdTns $faults]}] setupTnsNs [expr {$periodNs * [faults.setupTns $faults]}] \
    setupSlackNs [expr {$periodNs * [faults.setupSlack $faults]}]]
}

# Takes the fields of a goal. Its metrics are the `rounds`, the index of the `keptRound`, `buffersPerInput`, and the
# slack that the last setup fixes left as `setupLeftNs`.
proc optimiser::close_timing {args} {
  dict with args {
    set goal [goal.new $setupMargin $holdMargin $slewMargin $wireMargin $marginRounds $wireRounds \
      $mostRounds $timesLast]
  }
  set rounds [load_wires]
  while 1 {
    set round [expr {[llength $rounds] + 1}]
    set isUnroutable [expr {$round == 1 && [wire_faults] > 0}]
    set mayChange [expr {$round <= [goal.mostRounds $goal] && !$isUnroutable && ![has_stalled $rounds]}]
    forget_changes
    begin_changes
    lassign [run_round $goal $round $mayChange] faults made meetsSetup
    lappend rounds $faults
    if {$made == 0 || ![commit_changes $rounds] || (!$timesLast && ($meetsSetup || $round == $mostRounds))} break
    # After a buffer has gone into a clock net, the timer's worst slack and TNS can be those from before.
    forget_arrivals
    if {!$timesLast} hold::take_back_safe
  }
  if {($timesLast || $made == 0) && [faults.setupTns $faults] < 0} log_worst_path
  metric rounds [json_list [lmap faults $rounds {faults_json $faults}]]
  metric keptRound [keep_round [best_round $rounds] [expr {[llength $rounds] - 1}]]
  metric buffersPerInput [buffers_per_input]
}
