// Shows the inside of a platform with eight lanes, and holds 32 more Gaussian converters and a demapper of each width.
module bench (
  input clk, input rst_n, input [3:0] address, input write, input [31:0] write_data, output [31:0] read_data,
  output [8*17-1:0] noise, output [39:0] llrs, output [7:0] codeword, output [`K-1:0] payload,
  input [53:0] uniform, output [32*17-1:0] normals, input [17:0] received, output [7*8-1:0] demapped
);
  opsc_platform platform (.*);
  assign {llrs, codeword, payload} = {platform.llrs, platform.codeword, platform.payload};
  for (genvar i = 0; i < 8; i++) assign noise[17*i +: 17] = platform.link.group[0].position[i].lane.noise;

  for (genvar i = 0; i < 32; i++)
    opsc_gaussian gaussian (.clk, .uniform(uniform + 54'(i)), .negative(normals[17*i+16]), .magnitude(normals[17*i +: 16]));
  for (genvar q = 2; q <= 8; q++) begin
    wire [q-1:0] llr;
    opsc_demapper #(.Q(q)) demapper (.clk, .received, .llr);
    assign demapped[8*(q-2) +: 8] = 8'(llr);
  end
endmodule
