# Keeps the detailed router's work on a tile small. No wire's rule or track changes.
# Uses: common

namespace eval grid {
  # The router loads a rim around each tile, and reports violations in half of it. Its own is 2000 database units, which
  # on a fine grid is most of the work.
  variable RIM_TRACKS 14
  # It finishes so many tiles before it frees any. Its own count is 1024.
  variable TILES_HELD_PER_THREAD 32
}

proc grid::routing_layers {} {
  lmap layer [[database_tech] getLayers] {if {[$layer getRoutingLevel] > 0} {set layer} else continue}
}

proc grid::signal_layers {} {
  lrange [routing_layers] [expr {[$::block getMinRoutingLayer] - 1}] [expr {[$::block getMaxRoutingLayer] - 1}]
}

# Only the pinned build has these settings.
proc grid::limit_tiles {} {
  variable RIM_TRACKS
  variable TILES_HELD_PER_THREAD
  if {![namespace exists ::router_settings]} return
  set layers [signal_layers]
  set far [[$::block getDieArea] dx]
  set spacing [most [lmap layer $layers {$layer getSpacing $far $far}]]
  set rim [expr {max($RIM_TRACKS * [least [lmap layer $layers {$layer getPitch}]], 2 * $spacing)}]
  set ::router_settings::rimDbu [expr {min($::router_settings::rimDbu, $rim)}]
  set ::router_settings::checkedRimDbu [expr {min($::router_settings::checkedRimDbu, $rim / 2)}]
  set ::router_settings::tilesHeld [expr {$TILES_HELD_PER_THREAD * [thread_count]}]
}

# By layer and then by axis, X or Y: each pattern's start, count and step.
proc grid::tracks {} {
  set tracks {}
  foreach layer [routing_layers] {
    if {[set grid [$::block findTrackGrid $layer]] eq "NULL"} continue
    foreach axis {X Y} {
      set patterns {}
      for {set i 0} {$i < [$grid getNumGridPatterns$axis]} {incr i} {lappend patterns [$grid getGridPattern$axis $i]}
      dict set tracks $layer $axis $patterns
    }
  }
  return $tracks
}

proc grid::set_tracks {tracks} {
  dict for {layer axes} $tracks {odb::dbTrackGrid_destroy [$::block findTrackGrid $layer]}
  # The database hands out the place that was freed last, so this keeps the layers' order.
  foreach layer [lreverse [dict keys $tracks]] {set grids($layer) [odb::dbTrackGrid_create $::block $layer]}
  dict for {layer axes} $tracks {
    dict for {axis patterns} $axes {
      foreach pattern $patterns {$grids($layer) addGridPattern$axis {*}$pattern}
    }
  }
}

proc grid::axis_of {layer} {expr {[$layer getDirection] eq "VERTICAL" ? "X" : "Y"}}

# The highest level that a signal's wire or pin can lie on.
proc grid::top_level {} {
  set level [$::block getMaxRoutingLayer]
  foreach port [$::block getBTerms] {
    if {[$port isSpecial]} continue
    foreach pin [$port getBPins] {
      foreach box [$pin getBoxes] {set level [expr {max($level, [[$box getTechLayer] getRoutingLevel])}]}
    }
  }
  return $level
}

# The router searches a grid of all layers' tracks, also of those that no wire can take: the tracks above the top layer,
# and those across a layer whose wires cannot turn. Here these lie on the usable tracks of the layer below.
proc grid::lean_tracks {tracks} {
  set top [top_level]
  set below {}
  dict map {layer axes} $tracks {
    set along [axis_of $layer]
    if {[$layer getRoutingLevel] > $top} {
      set axes [dict merge $axes $below]
    } else {
      dict set below $along [dict get $axes $along]
      if {[$layer isRectOnly]} {set axes [dict merge $axes $below]}
    }
    set axes
  }
}

# Runs a script that starts the router, which reads the tracks once.
proc grid::lean {script} {
  limit_tiles
  set tracks [tracks]
  set_tracks [lean_tracks $tracks]
  try {uplevel 1 $script} finally {set_tracks $tracks}
}
