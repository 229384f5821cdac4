// SPDX-License-Identifier: GPL-2.0-only
//
// Reads a slot from the store, and then the plane that the slot names. A fetch
// always runs to its end, so no reply is left over to be taken for the next.

`default_nettype none

module dlp_fetcher #(
	parameter integer TILES = 1
) (
	input  wire         clock,
	input  wire         reset,

	input  wire         start,
	input  wire [7:0]   slot,
	output wire         busy,

	output reg  [23:0]  offset,
	output wire         read_valid,
	input  wire         read_ready,
	input  wire [127:0] reply_data,
	input  wire         reply_valid,

	output reg  [1:0]   source,
	output reg  [31:0]  hold_ns,
	output reg  [31:0]  lit_ns,
	output wire         tile_valid	// the reply is the plane's next tile
);
	localparam [23:0] FIRST_SLOT = 4, FIRST_TILE = 256;
	localparam integer COUNT_BITS = $clog2(TILES + 1);

	reg [COUNT_BITS-1:0] reads_left, tiles_left;
	reg awaiting_slot;

	// The receiver has checked that a slot's other bits are zero.
	wire unused = &{reply_data[127:96], reply_data[31:10], reply_data[7:5]};

	assign busy = awaiting_slot || tiles_left != 0;
	assign read_valid = reads_left != 0;
	assign tile_valid = reply_valid && !awaiting_slot;

	always @(posedge clock) begin
		if (read_valid && read_ready) begin
			offset <= offset + 1;
			reads_left <= reads_left - 1;
		end

		if (start) begin
			awaiting_slot <= 1;
			offset <= FIRST_SLOT + {16'd0, slot};
			reads_left <= 1;
		end else if (reply_valid && awaiting_slot) begin
			awaiting_slot <= 0;
			source <= reply_data[9:8];
			hold_ns <= reply_data[63:32];
			lit_ns <= reply_data[95:64];
			offset <= FIRST_TILE + reply_data[4:0] * TILES[23:0];
			reads_left <= TILES[COUNT_BITS-1:0];
			tiles_left <= TILES[COUNT_BITS-1:0];
		end else if (tile_valid) begin
			tiles_left <= tiles_left - 1;
		end

		if (reset) begin
			awaiting_slot <= 0;
			reads_left <= 0;
			tiles_left <= 0;
		end
	end
endmodule

`default_nettype wire
