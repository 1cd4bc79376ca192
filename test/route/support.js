/** A planted fault: nothing repairs hold before detailed routing. */
export const UNREPAIRED_GROUTE = `{{> openroad/start.tcl}}
load_design {{from}}
{{> openroad/layers.tcl}}
global_route -allow_congestion -verbose
write_global_route_segments routes.txt
save_design
{{> openroad/end.tcl}}
`;
