// Wagner's decoder for a single parity check: the signs, with the least reliable flipped if their parity is odd.
// A tournament finds it. In each match, WAYS magnitudes are compared in all pairs, and the first wins a tie.
module opsc_spc #(parameter LENGTH = 4, IN = 5, WAYS = 2) (
  input  wire [LENGTH*IN-1:0] llr,
  output wire [LENGTH-1:0]    result
);
`include "reversed.vh"

`include "exceeds.vh"

  localparam M = IN - 1;
  localparam LEVELS = $clog2(LENGTH);
  localparam STEP = $clog2(WAYS);
  localparam ROUNDS = LEVELS < STEP ? 1 : LEVELS / STEP;

  // The final takes in the levels that are left over.
  function integer match_size(input integer round);
    match_size = round == ROUNDS - 1 ? LENGTH >> (round * STEP) : WAYS;
  endfunction

  // One-hot: the position of the least magnitude.
  function [LENGTH-1:0] least(input [LENGTH*M-1:0] entrants);
    reg [LENGTH*M-1:0] players, winners;
    reg [LENGTH-1:0] wins;
    reg loses;
    integer round, i, j;
    begin
      least = {LENGTH{1'b1}};
      players = entrants;
      for (round = 0; round < ROUNDS; round = round + 1) begin
        wins = {LENGTH{1'b1}};
        winners = {LENGTH{{M{1'b0}}}};
        for (i = 0; i < LENGTH >> (round * STEP); i = i + 1) begin
          for (j = i + 1; j % match_size(round) != 0; j = j + 1) begin
            loses = exceeds(players[i*M +: M], players[j*M +: M], 1'b0);
            wins[i] = wins[i] & ~loses;
            wins[j] = wins[j] & loses;
          end
          winners[i/WAYS*M +: M] = winners[i/WAYS*M +: M] | (players[i*M +: M] & {M{wins[i]}});
        end
        for (i = 0; i < LENGTH; i = i + 1) least[i] = least[i] & wins[i >> (round * STEP)];
        players = winners;
      end
    end
  endfunction

  // In natural order.
  wire [LENGTH-1:0] signs;
  wire [LENGTH*M-1:0] magnitudes;
  wire [LENGTH-1:0] decided = signs ^ (least(magnitudes) & {LENGTH{^signs}});

  genvar p;
  generate
    for (p = 0; p < LENGTH; p = p + 1) begin : position
      localparam LANE = reversed(p);
      assign {signs[p], magnitudes[p*M +: M]} = llr[LANE*IN +: IN];
      assign result[LANE] = decided[p];
    end
  endgenerate
endmodule
