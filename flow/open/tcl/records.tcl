# Records with named fields.

# Declares a record: `NAME.new` takes the fields in order, and `NAME.FIELD` reads one. A record is a flat list, which at
# a million pins takes far less memory than a dict, and which `lsort -index` can sort.
proc record {name fields} {
  # tclint-disable command-args
  proc $name.new $fields "list \$[join $fields { $}]"
  proc $name.index {field} "lsearch -exact [list $fields] \$field"
  foreach field $fields {
    proc $name.$field {record} "lindex \$record [lsearch -exact $fields $field]"
  }
  # tclint-enable command-args
}

proc least {numbers} {tcl::mathfunc::min {*}$numbers}

proc most {numbers} {tcl::mathfunc::max {*}$numbers}

proc sum {numbers} {tcl::mathop::+ {*}$numbers}
