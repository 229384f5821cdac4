// SPDX-License-Identifier: GPL-2.0-only
//
// Keeps the slots' times. Each plane is fetched in the last LOAD_NS before it
// is due to land, and a pass begins as the fetch for its first slot does.
//
// Times are counted in nanoseconds. What a hold has over a whole number of
// clocks is carried into the next slot, so the period does not drift.

`default_nettype none

module dlp_player #(
	parameter integer CLOCK_NS = 1,
	parameter integer LOAD_NS = 1,
	parameter integer SETTLE_NS = 0
) (
	input  wire        clock,
	input  wire        run,		// low holds the player at the start of a pass

	output wire        begin_pass,
	input  wire [7:0]  slots,

	output wire        fetch,
	output reg  [7:0]  slot,	// the next to land
	input  wire        fetching,
	input  wire [1:0]  next_source,
	input  wire [31:0] next_hold_ns,
	input  wire [31:0] next_lit_ns,

	output reg         land,
	output wire [2:0]  shine,
	output wire        sync,
	output reg         late		// a plane is due, and has not been loaded
);
	localparam integer SETTLE_CLOCKS = (SETTLE_NS + CLOCK_NS - 1) / CLOCK_NS;
	localparam integer SETTLE_BITS = $clog2(SETTLE_CLOCKS + 2);

	reg [31:0] hold_ns, lit_ns;	// what is left of them
	reg [SETTLE_BITS-1:0] settling;
	reg [1:0] source;
	reg asked;			// the fetch for the next slot has begun

	wire due = hold_ns < CLOCK_NS;
	wire landing = due && asked && !fetching;
	wire lit = settling == 0 && lit_ns >= CLOCK_NS;
	// The clock in which a plane lands is the first of its hold.
	wire [32:0] new_hold_ns = {1'd0, hold_ns} + {1'd0, next_hold_ns} - {1'd0, CLOCK_NS[31:0]};

	assign fetch = run && !asked && hold_ns < LOAD_NS + CLOCK_NS;
	assign begin_pass = fetch && slot == 0;
	assign sync = asked && slot == 0;
	assign shine = {2'd0, lit} << source;

	always @(posedge clock) begin
		land <= landing;
		late <= due && !landing;

		if (fetch)
			asked <= 1;

		if (landing) begin
			asked <= 0;
			slot <= slot == slots - 1 ? 0 : slot + 1;
			source <= next_source;
			hold_ns <= new_hold_ns[32] ? 0 : new_hold_ns[31:0];
			lit_ns <= next_lit_ns;
			settling <= SETTLE_CLOCKS[SETTLE_BITS-1:0];
		end else begin
			if (!due)
				hold_ns <= hold_ns - CLOCK_NS;
			if (settling != 0)
				settling <= settling - 1;
			if (lit)
				lit_ns <= lit_ns - CLOCK_NS;
		end

		if (!run) begin
			asked <= 0;
			slot <= 0;
			hold_ns <= LOAD_NS;
			lit_ns <= 0;
			land <= 0;
			late <= 0;
		end
	end
endmodule

`default_nettype wire
