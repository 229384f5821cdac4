// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <dirent.h>
#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include <linux/array_size.h>

#include "common/memory.h"
#include "common/path.h"
#include "common/text.h"
#include "image/read.h"
#include "sequence/sources.h"

#define MAX_LIST_MIB	4
#define MAX_LIST_BYTES	(MAX_LIST_MIB << 20)
#define DIGITS		"0123456789"

static bool has_image_extension(const char *name)
{
	static const char * const extensions[] = {
		".png", ".bmp", ".tif", ".tiff", ".jpg", ".jpeg", ".pbm", ".pgm", ".ppm", ".pnm",
	};
	const char *dot = strrchr(name, '.');
	size_t i;

	for (i = 0; dot && i < ARRAY_SIZE(extensions); i++)
		if (!strcasecmp(dot, extensions[i]))
			return true;

	return false;
}

/* A TIFF file can hold a whole stack of patterns. */
static void add_image(struct playlist *list, const char *path)
{
	struct image_file *file = image_open(path);
	unsigned int page, pages = image_pages(file);

	image_close(file);
	for (page = 0; page < pages; page++) {
		struct playlist_item *item = playlist_add(list, path);

		item->page = page;
		item->pages = pages;
	}
}

/* Numbers count by their value. versionsort() would take "010" for a fraction, below "9". */
static int compare_naturally(const struct dirent **one, const struct dirent **other)
{
	const char *a = (*one)->d_name, *b = (*other)->d_name;
	int order = 0;

	while (!order && (*a || *b)) {
		if (isdigit((u8)*a) && isdigit((u8)*b)) {
			int digits;

			a += strspn(a, "0");
			b += strspn(b, "0");
			digits = strspn(a, DIGITS);
			order = digits - (int)strspn(b, DIGITS) ?: memcmp(a, b, digits);
			if (!order) {
				a += digits;
				b += digits;
			}
		} else {
			/* A name comes before the longer names that start with it. */
			order = (*b == '.' && *a) - (*a == '.' && *b) ?:
				tolower((u8)*a) - tolower((u8)*b);
			a++;
			b++;
		}
	}

	return order ?: strcmp((*one)->d_name, (*other)->d_name);
}

static int is_visible(const struct dirent *entry)
{
	return *entry->d_name != '.';
}

static void add_folder(struct playlist *list, const char *folder)
{
	const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
	unsigned int before = list->count;
	struct dirent **entries;
	char path[PATH_MAX];
	int i, count;

	count = scandir(folder, &entries, is_visible, compare_naturally);
	if (count < 0)
		err(EXIT_FAILURE, "%s", folder);

	for (i = 0; i < count; i++) {
		make_path(path, "%s%s%s", folder, slash, entries[i]->d_name);
		if (has_image_extension(path))
			add_image(list, path);
		else
			warnx("%s is left out, since its name is not that of an image", path);
		free(entries[i]);
	}
	free(entries);

	if (list->count == before)
		errx(EXIT_FAILURE, "the folder %s has no images", folder);
}

/* Gives the @path of a file that a list names. It is looked for beside the list, and then here. */
static bool find_file(const char *list_path, const char *name, char *path)
{
	const char *slash = strrchr(list_path, '/');
	int folder = slash && *name != '/' ? slash + 1 - list_path : 0;
	struct stat status;

	if (snprintf(path, PATH_MAX, "%.*s%s", folder, list_path, name) < PATH_MAX &&
	    !stat(path, &status))
		return true;

	return snprintf(path, PATH_MAX, "%s", name) < PATH_MAX && !stat(path, &status);
}

/* Takes off what spreadsheets and Windows put around a name, and turns their backslashes. */
static char *clean(char *name)
{
	char *end, *next;

	name += strspn(name, " \t");
	for (end = name + strlen(name); end > name && strchr(" \t,;", end[-1]); end--)
		;
	if (end - name >= 2 && strchr("\"'", *name) && end[-1] == *name) {
		name++;
		end--;
	}
	*end = '\0';

	for (next = name; (next = strchr(next, '\\'));)
		*next = '/';

	return name;
}

/* A file whose name is exactly the line wins over any other reading of that line. */
static void add_line(struct playlist *list, const char *list_path, unsigned int number, char *line)
{
	char path[PATH_MAX], *name, *utf8;
	bool found;

	if (*line && *line != '#' && find_file(list_path, line, path))
		return add_image(list, path);

	if (line[strspn(line, " \t")] == '#')
		return;
	name = clean(line);
	if (!*name)
		return;

	utf8 = text_from_latin1(name);
	found = find_file(list_path, name, path) || find_file(list_path, utf8, path);
	free(utf8);
	if (!found)
		errx(EXIT_FAILURE, "%s, line %u: there is no file '%.200s'", list_path, number,
		     name);

	add_image(list, path);
}

/* Returns the text of a list, or NULL if the file is something else. */
static char *read_list(const char *path)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "rb") : stdin;
	u8 *bytes = allocate(MAX_LIST_BYTES + 3);
	char *text = NULL;
	int header = 0;
	size_t size;

	/* Two bytes past the limit keep UTF-16 whole, and a zero follows them. */
	size = file ? fread(bytes, 1, MAX_LIST_BYTES + 2, file) : 0;
	if (!file || ferror(file))
		err(EXIT_FAILURE, "%s", path);
	if (file != stdin)
		fclose(file);

	/* A PNM image starts like a text. */
	if (sscanf((char *)bytes, "P%*1[1-7]%*[ \t\r\n]%*1[0-9#]%n", &header) == EOF || !header)
		text = text_decode(bytes, size);
	free(bytes);

	if (text && size > MAX_LIST_BYTES)
		errx(EXIT_FAILURE, "%s: a list can have at most %d MiB", path, MAX_LIST_MIB);
	if (!text && file == stdin)
		errx(EXIT_FAILURE, "standard input is not a list of files");

	return text;
}

void sources_add(struct playlist *list, const char *path)
{
	unsigned int number = 0, before = list->count;
	char *text, *rest, *line;
	struct stat status = {};

	if (strcmp(path, "-") && stat(path, &status))
		err(EXIT_FAILURE, "%s", path);
	if (S_ISDIR(status.st_mode))
		return add_folder(list, path);

	text = has_image_extension(path) ? NULL : read_list(path);
	if (!text)
		return add_image(list, path);

	for (rest = text; (line = strsep(&rest, "\n"));)
		add_line(list, path, ++number, line);
	free(text);

	if (list->count == before)
		errx(EXIT_FAILURE, "the list %s names no images", path);
}
