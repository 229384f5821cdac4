// SPDX-License-Identifier: GPL-2.0-only
//
// Clocks the loader between a DMA engine, a memory and a DMD. It only records:
// board.py writes and reads these files of the current directory.
//
//   inputs   a byte of Input bits for each clock
//   stream   a Word for each 16 bytes to be sent
//   outputs  16 Output bits for each clock
//   planes   the array at each landing, a bit for each mirror, in row order
//
// usage: board COLUMNS ROWS SEED STALL-PERCENT

#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <vector>

#include "Vdlp_loader.h"

namespace {

enum Input { RESET = 1, PARK_N = 2, HEARTBEAT = 4, MEMORY_HANGS = 8 };
enum Output { LAND = 3, LOAD, DMD_PARK, PARKED, SYNC, DROPPED, LATE, TAKEN, PORT_HIGH };

using Data = std::array<uint32_t, 4>;

struct Word {
	uint32_t not_before;
	Data data;
};

[[noreturn]] void fail(const char *what)
{
	fprintf(stderr, "%s\n", what);
	exit(1);
}

FILE *open_file(const char *name, const char *mode)
{
	FILE *file = fopen(name, mode);

	if (!file)
		fail(name);
	return file;
}

// Stalls at random, but at most three clocks in a row, so that a load has a longest time.
struct Staller {
	int percent, in_a_row = 0;

	bool stalls()
	{
		in_a_row = in_a_row < 3 && rand() % 100 < percent ? in_a_row + 1 : 0;
		return in_a_row;
	}
};

// Data that is not valid is noise, as is memory that has not been written.
Data noise()
{
	uint32_t bits = rand() * 2654435761U;

	return { bits, ~bits, bits * 3, bits * 5 };
}

void put(VlWide<4> &port, const Data &data)
{
	memcpy(port.data(), data.data(), sizeof(data));
}

struct Dma {
	Staller staller;
	FILE *stream = open_file("stream", "rb");
	Word word = {};
	bool have_word = false, offered = false;

	void drive(Vdlp_loader &loader, uint32_t clock)
	{
		have_word = have_word || fread(&word, sizeof(word), 1, stream);
		offered = offered || (have_word && clock >= word.not_before && !staller.stalls());
		loader.s_axis_tvalid = offered;
		put(loader.s_axis_tdata, offered ? word.data : noise());
	}

	bool sample(const Vdlp_loader &loader)
	{
		if (!offered || !loader.s_axis_tready)
			return false;
		have_word = offered = false;
		return true;
	}
};

struct Memory {
	std::vector<Data> words;
	Staller writes, reads;
	std::deque<Word> replies = {};

	void drive(Vdlp_loader &loader, uint32_t clock, bool hangs)
	{
		loader.write_ready = !hangs && !writes.stalls();
		loader.read_ready = !hangs && !reads.stalls();
		loader.reply_valid = !hangs && !replies.empty() && replies[0].not_before <= clock;
		put(loader.reply_data, loader.reply_valid ? replies[0].data : noise());
	}

	Data &at(uint32_t address)
	{
		if (address >= words.size())
			fail("an address is outside the three stores");
		return words[address];
	}

	void sample(const Vdlp_loader &loader, uint32_t clock)
	{
		if (loader.reply_valid)
			replies.pop_front();
		if (loader.read_valid && loader.read_ready)
			replies.push_back({ clock + 1 + rand() % 16, at(loader.read_address) });
		if (loader.write_valid && loader.write_ready)
			memcpy(&at(loader.write_address), loader.write_data.data(), sizeof(Data));
	}
};

struct Dmd {
	unsigned int columns, rows;
	std::vector<uint64_t> cells = std::vector<uint64_t>(columns / 64 * rows);
	FILE *planes = open_file("planes", "wb");

	void sample(const Vdlp_loader &loader)
	{
		unsigned int row = loader.dmd_row, column = loader.dmd_column;

		if (loader.dmd_land) {
			if (loader.dmd_load)
				fail("a load comes with a landing");
			fwrite(cells.data(), sizeof(cells[0]), cells.size(), planes);
		} else if (loader.dmd_load) {
			if (row >= rows || row % 2 || column >= columns || column % 64)
				fail("a load is outside the array");
			cells[(row * columns + column) / 64] = loader.dmd_even;
			cells[((row + 1) * columns + column) / 64] = loader.dmd_odd;
		}
	}
};

uint16_t outputs_of(const Vdlp_loader &loader)
{
	bool high = loader.dmd_row || loader.dmd_column || loader.dmd_even || loader.dmd_odd;

	return loader.light | loader.dmd_land << LAND | loader.dmd_load << LOAD |
	       loader.dmd_park << DMD_PARK | loader.parked << PARKED | loader.frame_sync << SYNC |
	       loader.dropped << DROPPED | loader.late << LATE | high << PORT_HIGH;
}

} // namespace

int main(int argc, char **argv)
{
	if (argc != 5)
		fail("usage: board COLUMNS ROWS SEED STALL-PERCENT");

	unsigned int columns = atoi(argv[1]), rows = atoi(argv[2]);
	int seed = atoi(argv[3]), percent = atoi(argv[4]), input;
	FILE *inputs = open_file("inputs", "rb"), *outputs = open_file("outputs", "wb");
	VerilatedContext context;

	// Every register starts at random.
	context.randReset(2);
	context.randSeed(seed + 1);
	srand(seed);

	Vdlp_loader loader(&context);
	Dma dma = { { percent } };
	Memory memory = { std::vector<Data>(3 * (256 + 24 * columns * rows / 128), noise()),
			  { percent }, { percent } };
	Dmd dmd = { columns, rows };

	for (uint32_t clock = 0; (input = getc(inputs)) != EOF; clock++) {
		loader.reset = !!(input & RESET);
		loader.park_n = !!(input & PARK_N);
		loader.heartbeat = !!(input & HEARTBEAT);
		if (loader.reset)
			memory.replies.clear();
		dma.drive(loader, clock);
		memory.drive(loader, clock, input & (MEMORY_HANGS | RESET));
		loader.clock = 0;
		loader.eval();

		uint16_t output = outputs_of(loader) | dma.sample(loader) << TAKEN;

		fwrite(&output, sizeof(output), 1, outputs);
		memory.sample(loader, clock);
		// Until then the outputs are what the registers started with.
		if (clock >= 4)
			dmd.sample(loader);
		loader.clock = 1;
		loader.eval();
	}

	loader.final();
	return fclose(outputs) || fclose(dmd.planes);
}
