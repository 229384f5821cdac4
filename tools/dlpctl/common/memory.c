// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "common/memory.h"

void *allocate(size_t bytes)
{
	void *memory;

	if (posix_memalign(&memory, 64, bytes))
		errx(EXIT_FAILURE, "out of memory for %zu bytes", bytes);

	return memset(memory, 0, bytes);
}
