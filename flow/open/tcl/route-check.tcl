# OpenROAD's check of wires that it has not drawn itself.
# Uses: router-grid

namespace eval check {
  # With more markers than this there is no doubt that the wires are wrong, and all of them count.
  variable MOST_DOUBTED 20000
}

# The checker takes the die in tiles, each with a rim. Wires are cut off at the rim's edge, and it marks what that makes
# of them too. So a marker counts if the tiles that it lies in find a violation there.
proc check::is_real {marker} {
  regexp {bbox = \(\s*(\S+), (\S+?)\s*\) - \(\s*(\S+), (\S+?)\s*\)} $marker - left bottom right top
  expr {[violations_within {*}[lmap um [list $left $bottom $right $top] {expr {round($um * $::dbu)}}]] > 0}
}

# Writes the violations to a report, and returns their count.
proc check_wires {report} {
  # Outside the router, the checker crashes on any shape under the least area, such as a via cut off by a rim. The
  # `geometry` stage measures areas.
  foreach layer [grid::routing_layers] {if {[$layer hasArea]} {$layer setArea 0}}
  grid::limit_tiles
  progress "checking the wires"
  check_routing_rules tiles.rpt
  set markers [regexp -all -inline {violation type:[^\n]*\n[^\n]*\n[^\n]*} [read_file tiles.rpt]]
  if {[llength $markers] <= $check::MOST_DOUBTED} {
    progress "looking again at [llength $markers] markers"
    set markers [lmap marker $markers {if {[check::is_real $marker]} {set marker} else continue}]
  }
  write_file $report [join $markers \n]
  llength $markers
}
