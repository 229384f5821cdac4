// SPDX-License-Identifier: GPL-2.0-only
//
// Turns tiles back into rows, and drives the outputs from registers. All of
// them are low while the loader is stopped, since the DMD may have no power.

`default_nettype none

module dlp_port #(
	parameter integer COLUMNS = 64
) (
	input  wire         clock,
	input  wire         run,

	input  wire         new_plane,
	input  wire [127:0] tile,
	input  wire         tile_valid,
	input  wire         land,
	input  wire [2:0]   shine,
	input  wire         sync,

	output reg  [15:0]  dmd_row,
	output reg  [15:0]  dmd_column,
	output reg  [63:0]  dmd_even,
	output reg  [63:0]  dmd_odd,
	output reg          dmd_load,
	output reg          dmd_land,
	output reg  [2:0]   light,
	output reg          frame_sync
);
	localparam [15:0] LAST_COLUMN = COLUMNS[15:0] - 64;

	// Mirror i of a tile is bit i / 16 of byte i % 16.
	wire [127:0] mirrors;
	genvar i;
	generate
		for (i = 0; i < 128; i = i + 1) begin : unshuffle
			assign mirrors[i] = tile[i % 16 * 8 + i / 16];
		end
	endgenerate

	always @(posedge clock) begin
		if (tile_valid)
			{dmd_odd, dmd_even} <= mirrors;
		dmd_load <= tile_valid;
		dmd_land <= land;
		light <= shine;
		frame_sync <= sync;

		if (dmd_load && dmd_column == LAST_COLUMN) begin
			dmd_row <= dmd_row + 2;
			dmd_column <= 0;
		end else if (dmd_load) begin
			dmd_column <= dmd_column + 64;
		end

		if (new_plane || !run)
			{dmd_row, dmd_column} <= 0;
		if (!run)
			{dmd_odd, dmd_even, dmd_load, dmd_land, light, frame_sync} <= 0;
	end
endmodule

`default_nettype wire
