// SPDX-License-Identifier: GPL-2.0-only
/* Other people's code on the same pixels, a band of the DLP4620S-Q1 at a time. */

#include <elf.h>
#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include <linux/array_size.h>

#include "bench.h"

#define BANDS		480
#define BAND_PIXELS	1920
#define PIXEL_BYTES	4
#define BAND_BYTES	(BAND_PIXELS * PIXEL_BYTES)

/* cycles.py looks for the plug-in's code here. */
#define PLUGIN_BASE	((u8 *)0x20000000)
#define PLUGIN_ROOM	(16 << 20)

enum peer { MEMCPY, BLOSC, BITSHUFFLE };

static const char *const names[] = {
	[MEMCPY] = "memcpy",
	[BLOSC] = "blosc",
	[BITSHUFFLE] = "bitshuffle-neon",
};

static int64_t (*bitshuffle)(const void *in, void *out, size_t count, size_t size);

static enum peer chosen;
static u8 *pixels, *planes, *spare;

static const void *import(const char *name)
{
	static const u64 canary = 0x2a;
	static const struct {
		const char *name;
		const void *address;
	} known[] = {
		{ "malloc", malloc }, { "free", free }, { "memcpy", memcpy },
		{ "__stack_chk_guard", &canary },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(known); i++)
		if (!strcmp(name, known[i].name))
			return known[i].address;

	return NULL;
}

/* Binds one table of relocations, and looks for the transpose among their symbols' table. */
static void bind(const u8 *file, const Elf64_Shdr *sections, const Elf64_Shdr *table)
{
	const Elf64_Shdr *symtab = &sections[table->sh_link];
	const char *strings = (const char *)file + sections[symtab->sh_link].sh_offset;
	const Elf64_Sym *symbols = (const Elf64_Sym *)(file + symtab->sh_offset);
	const Elf64_Rela *entries = (const Elf64_Rela *)(file + table->sh_offset);
	size_t i;

	for (i = 0; i < table->sh_size / sizeof(*entries); i++) {
		const Elf64_Sym *symbol = &symbols[ELF64_R_SYM(entries[i].r_info)];
		const void **place = (const void **)(PLUGIN_BASE + entries[i].r_offset);

		if (symbol == symbols || symbol->st_shndx != SHN_UNDEF)
			*place = PLUGIN_BASE + symbol->st_value + entries[i].r_addend;
		else
			*place = import(strings + symbol->st_name);
	}

	for (i = 0; i < symtab->sh_size / sizeof(*symbols); i++)
		if (!strcmp(strings + symbols[i].st_name, "bshuf_trans_bit_elem_NEON"))
			bitshuffle = (void *)(PLUGIN_BASE + symbols[i].st_value);
}

/*
 * Debian has bitshuffle's NEON code only in a plug-in for HDF5. The dynamic
 * linker would want all of HDF5, and the transpose needs none of it.
 */
static void load_plugin(void)
{
	const char *path = getenv("BITSHUFFLE_PLUGIN") ?: "$BITSHUFFLE_PLUGIN";
	int fd = open(path, O_RDONLY);
	const u8 *file = mmap(NULL, lseek(fd, 0, SEEK_END), PROT_READ, MAP_PRIVATE, fd, 0);
	const Elf64_Ehdr *header = (const Elf64_Ehdr *)file;
	const Elf64_Shdr *sections;
	unsigned int i;

	if (file == MAP_FAILED ||
	    mmap(PLUGIN_BASE, PLUGIN_ROOM, PROT_READ | PROT_WRITE | PROT_EXEC,
		 MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != PLUGIN_BASE)
		errx(EXIT_FAILURE, "cannot map %s", path);

	sections = (const Elf64_Shdr *)(file + header->e_shoff);
	for (i = 0; i < header->e_shnum; i++)
		if (sections[i].sh_flags & SHF_ALLOC && sections[i].sh_type != SHT_NOBITS)
			memcpy(PLUGIN_BASE + sections[i].sh_addr, file + sections[i].sh_offset,
			       sections[i].sh_size);
	for (i = 0; i < header->e_shnum; i++)
		if (sections[i].sh_type == SHT_RELA)
			bind(file, sections, &sections[i]);
	__builtin___clear_cache(PLUGIN_BASE, PLUGIN_BASE + PLUGIN_ROOM);

	if (!bitshuffle)
		errx(EXIT_FAILURE, "%s has no NEON transpose", path);
}

static const char *peer_name(unsigned int index)
{
	return index < ARRAY_SIZE(names) ? names[index] : NULL;
}

static void run_bands(unsigned int num_bands)
{
	size_t at;

	for (at = 0; at < num_bands * BAND_BYTES; at += BAND_BYTES) {
		if (chosen == MEMCPY)
			memcpy(planes + at, pixels + at, BAND_BYTES);
		else if (chosen == BLOSC)
			blosc_internal_bshuf_trans_bit_elem_scal(pixels + at, planes + at,
								 BAND_PIXELS, PIXEL_BYTES, spare);
		else
			bitshuffle(pixels + at, planes + at, BAND_PIXELS, PIXEL_BYTES);
	}
}

static void run(void)
{
	run_bands(BANDS);
}

static void list_samples(struct samples *samples)
{
	add_bands(samples, run_bands, 1, BANDS, 0);
}

static bool bit_at(const u8 *bytes, size_t bit)
{
	return bytes[bit / 8] >> bit % 8 & 1;
}

static size_t check(void)
{
	size_t at, pixel, bit;

	run();
	for (at = 0; at < BANDS * BAND_BYTES; at += BAND_BYTES) {
		for (pixel = 0; pixel < BAND_PIXELS; pixel++) {
			for (bit = 0; bit < 32; bit++) {
				size_t from = pixel * 32 + bit;
				size_t to = chosen == MEMCPY ? from : bit * BAND_PIXELS + pixel;

				if (bit_at(pixels + at, from) != bit_at(planes + at, to))
					errx(EXIT_FAILURE, "%s: wrong bit", names[chosen]);
			}
		}
	}

	return 2 * BANDS * BAND_BYTES;
}

static struct work prepare(unsigned int index)
{
	chosen = index;
	pixels = allocate_input(BANDS * BAND_BYTES);
	planes = allocate(BANDS * BAND_BYTES);
	spare = allocate(BAND_BYTES);
	if (chosen == BITSHUFFLE)
		load_plugin();

	return (struct work){ NULL, run, check, list_samples, BANDS * BAND_PIXELS };
}

const struct suite peer_suite = { peer_name, prepare };
