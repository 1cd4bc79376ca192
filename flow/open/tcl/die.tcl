# The die's size and its pins.

# Pins stay two tracks apart: at one, the detailed router leaves spacing violations beside them.
proc pin_pitch_um {layers} {
  set pitches [lmap name $layers {[[database_tech] findLayer $name] getPitch}]
  expr {2 * [tcl::mathfunc::max {*}$pitches] / $::dbu}
}

# What so many pins take of an edge, between the corners of the core.
proc edge_length_um {layers count} {
  expr {$count == 0 ? 0 : [pin_pitch_um $layers] * (double($count) / [llength $layers] + 4)}
}

proc most_pins {sides one other} {
  expr {max([llength [dict get $sides $one]], [llength [dict get $sides $other]])}
}

# Pins at even steps along an edge, as place_edge_pins takes them.
proc spread {names} {
  set step -1
  concat {*}[lmap name $names {list $name [expr {([incr step] + 0.5) / [llength $names]}]}]
}

# A width or height of 0 follows from the cells. `edgePins` must fit along the width, and `allPins` around the die.
# The pins on the left and right need a core of `sideUm`.
proc make_die {site utilization aspect width height layers edgePins allPins {sideUm 0}} {
  lassign [cell_totals] - area
  set row [expr {[[find_site $site] getHeight] / $::dbu}]
  set margin [expr {2 * $row}]
  set core [expr {$area / $utilization}]
  set fixed [expr {$width > 0}]
  set coreHeight [expr {$height - 2 * $margin}]
  if {!$fixed} {set width [expr {2 * $margin + ($height > 0 ? $core / $coreHeight : sqrt($core * $aspect))}]}
  set pitch [pin_pitch_um $layers]
  set needed [expr {2 * $margin + $pitch * (max($edgePins, $allPins / 2.0) / [llength $layers] + 4)}]
  if {$needed > $width} {
    notice "The die is [format %.1f $needed] µm wide rather than [format %.1f $width], to make room for its pins."
    set width $needed
  }
  set rows [expr {$height > 0 ? floor($coreHeight / $row) : max(6, round($core / ($width - 2 * $margin) / $row))}]
  if {$rows * $row < $sideUm} {
    set rows [expr {ceil($sideUm / $row)}]
    set height 0
    notice "The die is [format %.1f [expr {$rows * $row + 2 * $margin}]] µm high, to make room for its pins."
  }
  if {$height == 0} {
    set height [expr {$rows * $row + 2 * $margin}]
    if {!$fixed} {set width [expr {max($needed, 2 * $margin + max(12 * $row, $core / ($rows * $row)))}]}
  }
  set width [expr {ceil($width * 100) / 100}]
  set room [expr {($width - 2 * $margin) * $rows * $row}]
  if {$area > 0.95 * $room} {
    error "The cells take [format %.0f $area] µm², too much for a core of [format %.0f $room] µm².\
      Raise floorplan.width or floorplan.height, or lower floorplan.utilization."
  }
  initialize_floorplan -site $site -die_area [list 0 0 $width $height] \
    -core_area [list $margin $margin [expr {$width - $margin}] [expr {$margin + ($rows + 0.01) * $row}]]
  set die [$::block getDieArea]
  metric widthUm [expr {[$die dx] / $::dbu}]
  metric heightUm [expr {[$die dy] / $::dbu}]
}

proc find_site {name} {
  foreach lib [[database] getLibs] {
    if {[$lib findSite $name] ne "NULL"} {return [$lib findSite $name]}
  }
  error "The LEF files have no site $name."
}

# Every second track of the layers within the core, as {place layer}: from left to right, or for the `sides` upwards.
proc pin_slots {layers {sides 0}} {
  set core [$::block getCoreArea]
  set axis [expr {$sides ? "y" : "x"}]
  lassign [list [$core ${axis}Min] [$core ${axis}Max]] first last
  set slots {}
  foreach name $layers {
    set layer [[database_tech] findLayer $name]
    foreach {at -} [[$::block findTrackGrid $layer] getGrid[string toupper $axis]] {
      if {$at >= $first && $at <= $last} {lappend slots [list $at $layer]}
    }
  }
  lsort -integer -index 0 $slots
}

# Puts pins along an edge in their order, each as near to its place (0 to 1) as the others allow.
proc place_edge_pins {edge layers pins} {
  if {![llength $pins]} return
  set sides [expr {$edge in {left right}}]
  set slots [pin_slots $layers $sides]
  set last [expr {[llength $slots] - 1}]
  set pins [lsort -stride 2 -real -index 1 $pins]
  set left [expr {[llength $pins] / 2}]
  set far [[$::block getDieArea] [expr {$sides ? "xMax" : "yMax"}]]
  set slot -1
  foreach {name place} $pins {
    set slot [expr {min(max($slot + 1, round($place * $last)), $last - [incr left -1])}]
    lassign [lindex $slots $slot] at layer
    set half [expr {[$layer getWidth] / 2}]
    set length [expr {max(8 * $half, 20 * int(ceil([least_area_um2 $layer] * $::dbu * $::dbu / (2 * $half) / 20)))}]
    set near [expr {$edge in {top right} ? $far - $length : 0}]
    set port [$::block findBTerm $name]
    if {$port eq "NULL"} {error "The design has no port $name."}
    set pin [odb::dbBPin_create $port]
    set from [list [expr {$at - $half}] $near]
    set to [list [expr {$at + $half}] [expr {$near + $length}]]
    if {$sides} {lassign [list [lreverse $from] [lreverse $to]] from to}
    odb::dbBox_create $pin $layer {*}$from {*}$to
    $pin setPlacementStatus FIRM
  }
}

# A strap's pitch and offset, drawn in when the core is too small to hold a pair of them.
proc strap_spacing {layerName width pitch offset} {
  set core [$::block getCoreArea]
  set vertical [expr {[[[database_tech] findLayer $layerName] getDirection] eq "VERTICAL"}]
  set span [expr {($vertical ? [$core dx] : [$core dy]) / $::dbu}]
  if {$offset + $pitch / 2 + $width <= $span} {return [list -pitch $pitch -offset $offset]}
  notice "The power straps on $layerName are drawn in to fit the small core."
  list -pitch [expr {floor($span * 5) / 5}] -offset [expr {floor($span * 2.5) / 10}]
}

# The options that join two layers of the power grid by one each of these vias, if the LEF files define them all.
proc fixed_vias {names} {
  if {$names eq {} || "NULL" in [lmap name $names {[database_tech] findVia $name}]} return
  list -fixed_vias $names -max_rows 1 -max_columns 1
}
