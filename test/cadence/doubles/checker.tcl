# Turns the grammar into procedures that check each call, note it in calls.txt, and then act it out.

# What a database remembers: the commands that ran, the objects they made, and some of their values.
array set db {ran {}}
set calls [open calls.txt w]
fconfigure $calls -buffering line -encoding utf-8

proc has_run {alternatives} {
  foreach name [split $alternatives |] { if {$name in $::db(ran)} { return 1 } }
  return 0
}

proc check_value {where kind value} {
  switch -regexp -- $kind {
    ^text$ { set ok [expr {$value ne ""}] }
    ^number$ { set ok [string is double -strict $value] }
    ^file$ { set ok [file exists $value] }
    ^files$ { set ok [expr {[llength $value] > 0 && 0 ni [lmap each $value { file isfile $each }]}] }
    {_(set|condition|corner|view|mode|type)$} {
      set ok [expr {[llength $value] > 0 && 0 ni [lmap each $value { info exists ::db(create_$kind,$each) }]}]
    }
    default { set ok [expr {$value in $kind}] }
  }
  if {!$ok} { error "$where: \"$value\" is not a valid $kind" }
}

proc call {name word_kinds options after words} {
  puts $::calls [list $name {*}$words]
  set target {}
  if {[lindex $words end-1] eq ">"} {
    set target [lindex $words end]
    set words [lrange $words 0 end-2]
  }
  set given {}
  set plain {}
  while {[llength $words] > 0} {
    set words [lassign $words word]
    if {![regexp {^-[a-z]} $word]} {
      lappend plain $word
      continue
    }
    set key [expr {[dict exists $options $word!] ? "$word!" : $word}]
    if {![dict exists $options $key]} { error "$name: unknown option $word" }
    if {[dict exists $::option_after $word]} { lappend after [dict get $::option_after $word] }
    set value 1
    if {[dict get $options $key] ne "flag"} {
      set words [lassign $words value]
      check_value "$name $word" [dict get $options $key] $value
    }
    dict set given $word $value
  }
  foreach key [dict keys $options *!] {
    if {![dict exists $given [string trimright $key !]]} { error "$name: $key is required" }
  }
  if {[llength $plain] != [llength $word_kinds]} { error "$name: wrong number of arguments: $plain" }
  foreach kind $word_kinds value $plain { check_value $name $kind $value }
  foreach earlier $after { if {![has_run $earlier]} { error "$name: must come after $earlier" } }

  inject_fault $name
  if {[string match create_* $name] && [dict exists $given -name]} { set ::db($name,[dict get $given -name]) $given }
  set result [expr {[info procs ::act_$name] eq "" ? $name : [::act_$name $given {*}$plain]}]
  if {$name ni $::db(ran)} { lappend ::db(ran) $name }
  if {$target eq "" && [dict exists $given -out_file]} { set target [dict get $given -out_file] }
  if {$target ne ""} { write_file $target $result }
  return $result
}

proc command {tools name word_kinds options {after {}}} {
  if {$tools in [list both $::tool]} {
    proc $name args "call [list $name $word_kinds $options $after] \$args"
  }
}

proc set_db {args} {
  puts $::calls [list set_db {*}$args]
  if {[llength $args] == 3} {
    set args [lassign $args object]
    if {![has_run elaborate|init_design] || ![regexp {^(current_design$|base_cell:)} $object]} {
      error "set_db: there is no object $object"
    }
  }
  lassign $args attribute value
  foreach {name kind before} $::attributes($::tool) {
    if {$name ne $attribute} continue
    check_value "set_db $name" $kind $value
    if {[has_run $before]} { error "set_db $name: must come before $before" }
    set ::db($name) $value
    return
  }
  error "set_db: unknown attribute $attribute"
}

proc redirect {flag file script} {
  check_value redirect -tee $flag
  set ::printed {}
  uplevel #0 $script
  puts $::printed
  write_file $file $::printed
}

proc read_file {file} {
  set channel [open $file rb]
  try { read $channel } finally { close $channel }
}

proc write_file {file bytes} {
  set channel [open $file wb]
  try { puts -nonewline $channel $bytes } finally { close $channel }
}
