// SPDX-License-Identifier: GPL-2.0-only
//
// Says which of the three stores is written and which is read. The one being
// written never holds the newest complete frame, nor the frame being played.

`default_nettype none

module dlp_stores #(
	parameter integer TILES = 1
) (
	input  wire        clock,
	input  wire        reset,

	input  wire        complete,
	input  wire [7:0]  received_slots,
	input  wire [23:0] write_offset,
	output wire [23:0] write_address,

	input  wire        begin_pass,
	output reg         have_frame,
	output reg  [7:0]  slots,	// of the frame being played
	input  wire [23:0] read_offset,
	output wire [23:0] read_address
);
	localparam [23:0] STORE_WORDS = 256 + 24 * TILES[23:0];

	function [23:0] base(input [1:0] store);
		base = store == 0 ? 0 : store == 1 ? STORE_WORDS : 2 * STORE_WORDS;
	endfunction

	reg [1:0] receiving, newest, playing;
	reg [7:0] newest_slots;

	wire [1:0] next_playing = begin_pass ? newest : playing;

	assign write_address = base(receiving) + write_offset;
	assign read_address = base(playing) + read_offset;

	always @(posedge clock) begin
		playing <= next_playing;
		if (begin_pass)
			slots <= newest_slots;

		if (complete) begin
			have_frame <= 1;
			newest <= receiving;
			newest_slots <= received_slots;
			// The stores' numbers add up to 3, so this is the third one.
			receiving <= 3 - receiving - next_playing;
		end

		if (reset) begin
			have_frame <= 0;
			receiving <= 0;
			newest <= 1;
			playing <= 1;
		end
	end
endmodule

`default_nettype wire
