// SPDX-License-Identifier: GPL-2.0-only
//
// Checks a frame as it arrives, 16 bytes at a time, and writes it to a store.
//
// A store begins with the frame's first 256 words: the header and the slots.
// The planes follow one after another, so that each is read in one sweep.

`default_nettype none

module dlp_receiver #(
	parameter integer COLUMNS = 64,
	parameter integer ROWS = 2,
	parameter integer TILES = 1,
	parameter integer SILENCE_CLOCKS = 1
) (
	input  wire         clock,
	input  wire         reset,

	input  wire [127:0] word,
	input  wire         valid,
	output wire         ready,

	output reg  [23:0]  offset,	// of the word in the store
	output wire         write_valid,
	input  wire         write_ready,

	output reg  [7:0]   slots,
	output wire         complete,	// the last word of a good frame is being taken
	output reg          dropped
);
	localparam [31:0] HEADER_MAGIC = "FPLD", TRAILER_MAGIC = "EPLD";	// last byte first
	localparam [23:0] FIRST_SLOT = 4, FIRST_TILE = 256;
	localparam [23:0] LAST_TILE = FIRST_TILE + TILES[23:0] - 1;
	localparam integer SILENCE_BITS = $clog2(SILENCE_CLOCKS + 1);

	// What the next word should be. PADDING is the rest of the header and the unused slots.
	localparam [2:0] SEARCH = 0, GEOMETRY = 1, PADDING = 2, SLOT = 3, TILE = 4, TRAILER = 5,
			 TAIL = 6;

	reg [2:0] state;
	reg [31:0] size, number;
	reg [39:0] unspent_ns;		// the period, less the holds so far
	reg [4:0] planes, plane;
	reg [1:0] sources, tail_words;
	reg [23:0] tile_offset;		// of this tile's word in plane 0
	reg [SILENCE_BITS-1:0] silence;

	wire is_header = word[63:0] == {32'd1, HEADER_MAGIC};

	wire [7:0] new_planes = word[39:32], new_sources = word[47:40];
	wire [15:0] new_slots = word[63:48];
	wire size_fits = new_planes == 8 && size == 4160 + 8 * 16 * TILES ||
			 new_planes == 16 && size == 4160 + 16 * 16 * TILES ||
			 new_planes == 24 && size == 4160 + 24 * 16 * TILES;
	wire is_geometry = word[31:0] == {ROWS[15:0], COLUMNS[15:0]} && size_fits &&
			   new_sources >= 1 && new_sources <= 3 &&
			   new_slots >= 1 && new_slots <= 252 &&
			   word[95:64] != 0 && word[127:96] == 0;

	wire [31:0] hold_ns = word[63:32], lit_ns = word[95:64];
	wire is_slot = word[7:0] < {3'd0, planes} && word[15:8] < {6'd0, sources} &&
		       lit_ns <= hold_ns && word[31:16] == 0 && word[127:96] == 0;

	wire is_trailer = word == {64'd0, number, TRAILER_MAGIC};

	reg fits;
	always @* begin
		case (state)
		GEOMETRY:	fits = is_geometry;
		PADDING, TAIL:	fits = word == 0;
		SLOT:		fits = is_slot;
		TILE:		fits = 1;
		TRAILER:	fits = is_trailer && unspent_ns == 0;
		default:	fits = 0;
		endcase
	end

	wire stored = state == SLOT || state == TILE;
	wire taken = valid && ready;
	wire timed_out = silence == SILENCE_CLOCKS[SILENCE_BITS-1:0];

	assign write_valid = valid && stored;
	assign ready = write_ready || !stored;
	assign complete = taken && fits && state == TAIL && tail_words == 1;

	// A word that waits for the memory is not silence.
	always @(posedge clock)
		silence <= valid || state == SEARCH ? 0 : silence + 1;

	always @(posedge clock) begin
		dropped <= 0;

		if (reset) begin
			state <= SEARCH;
		end else if (!valid && timed_out) begin
			state <= SEARCH;
			dropped <= state != SEARCH;
		end else if (taken && !fits) begin
			// The word that ends a bad frame may begin a good one.
			state <= is_header ? GEOMETRY : SEARCH;
			dropped <= state != SEARCH;
			size <= word[95:64];
			number <= word[127:96];
		end else if (taken) begin
			case (state)
			GEOMETRY: begin
				planes <= new_planes[4:0];
				sources <= new_sources[1:0];
				slots <= new_slots[7:0];
				unspent_ns <= {8'd0, word[95:64]};
				plane <= 0;
				offset <= 2;
				tile_offset <= FIRST_TILE;
				state <= PADDING;
			end
			PADDING, SLOT: begin
				unspent_ns <= unspent_ns - {8'd0, hold_ns};
				offset <= offset + 1;
				if (offset == FIRST_TILE - 1)
					state <= TILE;
				else if (offset == FIRST_SLOT - 1)
					state <= SLOT;
				else if (offset == FIRST_SLOT - 1 + {16'd0, slots})
					state <= PADDING;
			end
			TILE: begin
				if (plane != planes - 1) begin
					plane <= plane + 1;
					offset <= offset + TILES[23:0];
				end else begin
					plane <= 0;
					offset <= tile_offset + 1;
					tile_offset <= tile_offset + 1;
					if (tile_offset == LAST_TILE)
						state <= TRAILER;
				end
			end
			TRAILER: begin
				tail_words <= 3;
				state <= TAIL;
			end
			default: begin
				tail_words <= tail_words - 1;
				if (complete)
					state <= SEARCH;
			end
			endcase
		end
	end
endmodule

`default_nettype wire
