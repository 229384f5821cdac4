// SPDX-License-Identifier: GPL-2.0-only
//
// Decides when the mirrors may be landed. Stopping waits for neither the
// stream nor the memory, and a park that has begun is always finished.

`default_nettype none

module dlp_guard #(
	parameter integer PARK_CLOCKS = 1,
	parameter integer HEARTBEAT_CLOCKS = 0	// 0 if the board has no heartbeat
) (
	input  wire clock,
	input  wire reset,

	input  wire park_n,
	input  wire heartbeat,
	input  wire can_start,

	output reg  run,
	output reg  dmd_park,
	output reg  parked
);
	localparam integer PARK_BITS = $clog2(PARK_CLOCKS + 2);
	localparam integer BEAT_BITS = $clog2(HEARTBEAT_CLOCKS + 2);

	// Both lines come from another clock. These registers have no reset, since a
	// heartbeat that is stuck high would then seem to have an edge.
	reg [1:0] released;
	reg [2:0] beat;

	reg [BEAT_BITS-1:0] patience;	// clocks until the heartbeat counts as stopped
	reg [PARK_BITS-1:0] parking;	// clocks until the mirrors are parked
	reg was_running;

	wire alive = HEARTBEAT_CLOCKS == 0 || patience != 0;
	wire next_run = released[1] && alive && (run || parked && can_start);
	// The light goes out one clock after run falls, and the park follows it.
	wire next_park = !next_run && !run && !was_running;

	always @(posedge clock) begin
		released <= {released[0], park_n};
		beat <= {beat[1:0], heartbeat};

		if (beat[2] != beat[1])
			patience <= HEARTBEAT_CLOCKS[BEAT_BITS-1:0];
		else if (patience != 0)
			patience <= patience - 1;

		if (!dmd_park)
			parking <= PARK_CLOCKS[PARK_BITS-1:0];
		else if (parking != 0)
			parking <= parking - 1;

		run <= next_run;
		was_running <= run;
		dmd_park <= next_park;
		parked <= next_park && dmd_park && parking == 0;

		// The mirrors may have been landed before a reset, so it parks them.
		if (reset) begin
			run <= 0;
			parked <= 0;
			patience <= 0;
			parking <= PARK_CLOCKS[PARK_BITS-1:0];
		end
	end
endmodule

`default_nettype wire
