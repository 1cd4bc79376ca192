-- The source of grid.ghw: ghdl -a --std=08 grid.vhd && ghdl -r --std=08 bench --wave=grid.ghw --stop-time=25ns
library ieee;
use ieee.std_logic_1164.all;
entity pad is
  port (pin : in std_logic);
end entity;
architecture empty of pad is
begin
end architecture;

library ieee;
use ieee.std_logic_1164.all;
entity bench is
end entity;
architecture test of bench is
  type plane is array (0 to 1, 2 downto 0) of std_logic;
  type table is array (0 to 1, 1 to 2) of integer;
  signal bits : plane := ("110", "0HZ");
  signal numbers : table := ((1, -2), (3, 4));
  signal pins : std_logic_vector(1 downto 0) := "01";
begin
  bits(1, 2) <= '1' after 10 ns;
  numbers(1, 1) <= 200 after 20 ns;
  pins <= "10" after 10 ns;
  pads : for i in pins'range generate
    each : entity work.pad port map (pins(i));
  end generate;
end architecture;
