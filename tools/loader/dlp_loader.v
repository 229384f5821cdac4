// SPDX-License-Identifier: GPL-2.0-only
//
// The reference loader: it stores frames and plays them to the mirrors.
// Documentation/gpu/dlp/loader.rst describes its ports and parameters.
//
//   stream -> receiver -> stores -> fetcher -> port -> DMD and light
//                                      |        |
//   park, heartbeat -> guard -------> player ---+
//
// It has been simulated and synthesized, and has never run on an FPGA.

`default_nettype none

module dlp_loader #(
	parameter integer COLUMNS = 960,
	parameter integer ROWS = 960,
	parameter integer CLOCK_NS = 10,
	parameter integer LOAD_NS = 100_000,
	parameter integer SETTLE_NS = 0,
	parameter integer PARK_NS = 200_000,
	parameter integer HEARTBEAT_NS = 40_000_000,
	parameter integer SILENCE_NS = 50_000_000
) (
	input  wire         clock,
	input  wire         reset,

	// Frames from the DMA engine
	input  wire [127:0] s_axis_tdata,
	input  wire         s_axis_tvalid,
	output wire         s_axis_tready,

	// Lines to and from Linux
	input  wire         park_n,
	input  wire         heartbeat,
	output wire         parked,
	output wire         frame_sync,

	// The memory that holds the stores
	output wire [23:0]  write_address,
	output wire [127:0] write_data,
	output wire         write_valid,
	input  wire         write_ready,
	output wire [23:0]  read_address,
	output wire         read_valid,
	input  wire         read_ready,
	input  wire [127:0] reply_data,
	input  wire         reply_valid,

	// The DMD and the light sources
	output wire [15:0]  dmd_row,
	output wire [15:0]  dmd_column,
	output wire [63:0]  dmd_even,
	output wire [63:0]  dmd_odd,
	output wire         dmd_load,
	output wire         dmd_land,
	output wire         dmd_park,
	output wire [2:0]   light,

	// For a counter or a logic analyzer
	output wire         dropped,
	output wire         late
);
	localparam integer TILES = COLUMNS / 64 * (ROWS / 2);

	wire [23:0] write_offset, read_offset;
	wire [31:0] hold_ns, lit_ns;
	wire [7:0] received_slots, slots, slot;
	wire [2:0] shine;
	wire [1:0] source;
	wire complete, have_frame, run, begin_pass, fetch, fetching, tile_valid, land, sync;

	assign write_data = s_axis_tdata;

	dlp_receiver #(
		.COLUMNS(COLUMNS), .ROWS(ROWS), .TILES(TILES),
		.SILENCE_CLOCKS(SILENCE_NS / CLOCK_NS)
	) receiver (
		.clock(clock), .reset(reset),
		.word(s_axis_tdata), .valid(s_axis_tvalid), .ready(s_axis_tready),
		.offset(write_offset), .write_valid(write_valid), .write_ready(write_ready),
		.slots(received_slots), .complete(complete), .dropped(dropped)
	);

	dlp_stores #(.TILES(TILES)) stores (
		.clock(clock), .reset(reset),
		.complete(complete), .received_slots(received_slots),
		.write_offset(write_offset), .write_address(write_address),
		.begin_pass(begin_pass), .have_frame(have_frame), .slots(slots),
		.read_offset(read_offset), .read_address(read_address)
	);

	dlp_fetcher #(.TILES(TILES)) fetcher (
		.clock(clock), .reset(reset),
		.start(fetch), .slot(slot), .busy(fetching),
		.offset(read_offset), .read_valid(read_valid), .read_ready(read_ready),
		.reply_data(reply_data), .reply_valid(reply_valid),
		.source(source), .hold_ns(hold_ns), .lit_ns(lit_ns), .tile_valid(tile_valid)
	);

	dlp_guard #(
		.PARK_CLOCKS((PARK_NS + CLOCK_NS - 1) / CLOCK_NS),
		.HEARTBEAT_CLOCKS((HEARTBEAT_NS + CLOCK_NS - 1) / CLOCK_NS)
	) guard (
		.clock(clock), .reset(reset),
		.park_n(park_n), .heartbeat(heartbeat), .can_start(have_frame && !fetching),
		.run(run), .dmd_park(dmd_park), .parked(parked)
	);

	dlp_player #(.CLOCK_NS(CLOCK_NS), .LOAD_NS(LOAD_NS), .SETTLE_NS(SETTLE_NS)) player (
		.clock(clock), .run(run),
		.begin_pass(begin_pass), .slots(slots),
		.fetch(fetch), .slot(slot), .fetching(fetching),
		.next_source(source), .next_hold_ns(hold_ns), .next_lit_ns(lit_ns),
		.land(land), .shine(shine), .sync(sync), .late(late)
	);

	dlp_port #(.COLUMNS(COLUMNS)) port (
		.clock(clock), .run(run),
		.new_plane(fetch), .tile(reply_data), .tile_valid(tile_valid),
		.land(land), .shine(shine), .sync(sync),
		.dmd_row(dmd_row), .dmd_column(dmd_column), .dmd_even(dmd_even), .dmd_odd(dmd_odd),
		.dmd_load(dmd_load), .dmd_land(dmd_land), .light(light), .frame_sync(frame_sync)
	);
endmodule

`default_nettype wire
