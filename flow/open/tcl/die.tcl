# The die's size and its pins.

# Pins stay two tracks apart: at one, the detailed router leaves spacing violations beside them.
proc pin_pitch_um {layers} {
  set pitches [lmap name $layers {[[database_tech] findLayer $name] getPitch}]
  expr {2 * [tcl::mathfunc::max {*}$pitches] / $::dbu}
}

# A width or height of 0 follows from the cells. `edgePins` must fit along the width, and `allPins` around the die.
proc make_die {site utilization aspect width height layers edgePins allPins} {
  lassign [cell_totals] - area
  set row [expr {[[find_site $site] getHeight] / $::dbu}]
  set margin [expr {2 * $row}]
  set core [expr {$area / $utilization}]
  set fixed [expr {$width > 0}]
  if {!$fixed} {set width [expr {2 * $margin + ($height > 0 ? $core / ($height - 2 * $margin) : sqrt($core * $aspect))}]}
  set pitch [pin_pitch_um $layers]
  set needed [expr {2 * $margin + $pitch * (max($edgePins, $allPins / 2.0) / [llength $layers] + 4)}]
  if {$needed > $width} {
    notice "The die is [format %.1f $needed] µm wide rather than [format %.1f $width], to make room for its pins."
    set width $needed
  }
  set rows [expr {$height > 0 ? floor(($height - 2 * $margin) / $row) : max(6, round($core / ($width - 2 * $margin) / $row))}]
  if {$height == 0} {
    set height [expr {$rows * $row + 2 * $margin}]
    if {!$fixed} {set width [expr {max($needed, 2 * $margin + max(12 * $row, $core / ($rows * $row)))}]}
  }
  set width [expr {ceil($width * 100) / 100}]
  set room [expr {($width - 2 * $margin) * $rows * $row}]
  if {$area > 0.95 * $room} {error "The cells take [format %.0f $area] µm², too much for a core of [format %.0f $room] µm²."}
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

# Every second track of the layers within the core, from left to right, as {x layer}.
proc pin_slots {layers} {
  set core [$::block getCoreArea]
  set slots {}
  foreach name $layers {
    set layer [[database_tech] findLayer $name]
    foreach {x -} [[$::block findTrackGrid $layer] getGridX] {
      if {$x >= [$core xMin] && $x <= [$core xMax]} {lappend slots [list $x $layer]}
    }
  }
  lsort -integer -index 0 $slots
}

# Puts pins along the top or bottom edge in their order, each as near to its place (0 to 1) as the others allow.
proc place_edge_pins {edge layers pins} {
  set slots [pin_slots $layers]
  set last [expr {[llength $slots] - 1}]
  set pins [lsort -stride 2 -real -index 1 $pins]
  set left [expr {[llength $pins] / 2}]
  set top [[$::block getDieArea] yMax]
  set slot -1
  foreach {name place} $pins {
    set slot [expr {min(max($slot + 1, round($place * $last)), $last - [incr left -1])}]
    lassign [lindex $slots $slot] x layer
    set half [expr {[$layer getWidth] / 2}]
    set length [expr {max(8 * $half, 20 * int(ceil([least_area_um2 $layer] * $::dbu * $::dbu / (2 * $half) / 20)))}]
    set y [expr {$edge eq "top" ? $top - $length : 0}]
    set port [$::block findBTerm $name]
    if {$port eq "NULL"} {error "The design has no port $name."}
    set pin [odb::dbBPin_create $port]
    odb::dbBox_create $pin $layer [expr {$x - $half}] $y [expr {$x + $half}] [expr {$y + $length}]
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
