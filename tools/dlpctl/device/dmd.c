// SPDX-License-Identifier: GPL-2.0-only
/*
 * Names of devices and drivers differ from board to board, so everything is
 * found by the phandles in the device tree and by sysfs's of_node links.
 */

#include <endian.h>
#include <err.h>
#include <fts.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include <linux/array_size.h>

#include "common/exit.h"
#include "common/memory.h"
#include "common/path.h"
#include "device/dmd.h"
#include "device/sysfs.h"

#define VENDOR		"ti,"
/* More than any display pipeline has. */
#define MAX_GRAPH_NODES	32

/* A property's first cell, or 0, which is no phandle. */
static u32 of_cell(const char *node, const char *name)
{
	u32 cell;

	return sysfs_read(node, name, &cell, sizeof(cell)) == sizeof(cell) ? be32toh(cell) : 0;
}

static const struct dlp_part *of_part(const char *dir)
{
	char list[256] = {};
	size_t size = sysfs_read(dir, "of_node/compatible", list, sizeof(list) - 1);
	const struct dlp_part *part = NULL;
	const char *name;

	for (name = list; name < list + size && !part; name += strlen(name) + 1)
		if (!strncmp(name, VENDOR, strlen(VENDOR)))
			part = dlp_part_find(name + strlen(VENDOR));

	return part;
}

static bool of_find(u32 phandle, char *node)
{
	char *roots[2] = { make_path(node, "%s/firmware/devicetree/base", sysfs_root()) };
	bool found = false;
	FTSENT *entry;
	FTS *tree;

	tree = phandle ? fts_open(roots, FTS_PHYSICAL | FTS_NOCHDIR | FTS_NOSTAT, NULL) : NULL;
	if (!tree)
		return false;

	while (!found && (entry = fts_read(tree)))
		found = entry->fts_info == FTS_D &&
			of_cell(entry->fts_path, "phandle") == phandle &&
			realpath(entry->fts_path, node);
	fts_close(tree);

	return found;
}

static bool is_same_file(const char *one, const char *other)
{
	struct stat a, b;

	return !stat(one, &a) && !stat(other, &b) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

/* Gives the first of the class devices in @pattern that stands for @node. */
static bool class_find(const char *pattern, const char *node, char *dir)
{
	char link[PATH_MAX];
	glob_t found = {};
	size_t i;

	*dir = '\0';
	sysfs_glob(sysfs_root(), pattern, &found);
	for (i = 0; i < found.gl_pathc && !*dir; i++)
		if (is_same_file(make_path(link, "%s/of_node", found.gl_pathv[i]), node) ||
		    is_same_file(make_path(link, "%s/device/of_node", found.gl_pathv[i]), node))
			make_path(dir, "%s", found.gl_pathv[i]);
	globfree(&found);

	return *dir;
}

static void find_supplier(const char *node, const char *property, const char *pattern, char *dir)
{
	char supplier[PATH_MAX];

	if (of_find(of_cell(node, property), supplier))
		class_find(pattern, supplier, dir);
}

/* From an endpoint or a port to the node of its device. */
static void graph_to_device(char *node)
{
	static const char * const levels[] = { "/endpoint", "/port", "/ports" };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(levels); i++) {
		char *last = strrchr(node, '/');

		if (last && strcspn(last, "@") == strlen(levels[i]) &&
		    !strncmp(last, levels[i], strlen(levels[i])))
			*last = '\0';
	}
}

/* A card is a node of the graph, or a "display-subsystem" that lists its CRTCs' ports. */
static bool card_has_node(const char *card, const char *node)
{
	char path[PATH_MAX];
	u32 ports[16];
	size_t count;

	if (is_same_file(make_path(path, "%s/device/of_node", card), node))
		return true;

	count = sysfs_read(card, "device/of_node/ports", ports, sizeof(ports)) / sizeof(*ports);
	while (count--) {
		if (!of_find(be32toh(ports[count]), path))
			continue;

		graph_to_device(path);
		if (!strcmp(path, node))
			return true;
	}

	return false;
}

/* Appends the neighbors of @node that are not yet among the @count @nodes. */
static size_t graph_expand(const char *node, char (*nodes)[PATH_MAX], size_t count)
{
	glob_t endpoints = {};
	size_t i, seen;

	sysfs_glob(node, "{,ports/}port{,@*}/endpoint{,@*}", &endpoints);
	for (i = 0; i < endpoints.gl_pathc && count < MAX_GRAPH_NODES; i++) {
		if (!of_find(of_cell(endpoints.gl_pathv[i], "remote-endpoint"), nodes[count]))
			continue;

		graph_to_device(nodes[count]);
		for (seen = 0; strcmp(nodes[seen], nodes[count]); seen++)
			;
		count += seen == count;
	}
	globfree(&endpoints);

	return count;
}

/* The nearest DRM device in the graph. */
static void find_card(const char *node, struct dmd *dmd)
{
	char (*nodes)[PATH_MAX] = allocate(MAX_GRAPH_NODES * sizeof(*nodes));
	size_t i, c, count = 1;
	char *card = dmd->card;
	glob_t cards = {};

	sysfs_glob(sysfs_root(), "class/drm/card{?,??}", &cards);
	make_path(nodes[0], "%s", node);
	for (i = 0; i < count && !*card; i++) {
		for (c = 0; c < cards.gl_pathc && !*card; c++)
			if (card_has_node(cards.gl_pathv[c], nodes[i]))
				make_path(card, "/dev/dri/%s", basename(cards.gl_pathv[c]));
		if (*card)
			dmd->watchdog_ms = of_cell(nodes[i], "ti,watchdog-ms");
		else
			count = graph_expand(nodes[i], nodes, count);
	}

	globfree(&cards);
	free(nodes);
}

/* A connector's device is called cardN-NAME. */
static void find_followed_card(struct dmd *dmd)
{
	glob_t connectors = {};
	size_t i;

	sysfs_glob(sysfs_root(), "class/drm/card*-*", &connectors);
	for (i = 0; i < connectors.gl_pathc; i++) {
		const char *name = basename(connectors.gl_pathv[i]);
		int length = strcspn(name, "-");

		if (!strcmp(name + length + 1, dmd->connector))
			make_path(dmd->card, "/dev/dri/%.*s", length, name);
	}
	globfree(&connectors);
}

/* Behind a DLPC23x, the backlight is that controller. */
static void find_controller(struct dmd *dmd)
{
	char link[PATH_MAX];

	if (!sysfs_has(dmd->light, "device/short_status") ||
	    !realpath(make_path(link, "%s/device", dmd->light), dmd->controller))
		return;

	if (sysfs_read(dmd->controller, "of_node/ti,connector", dmd->connector, NAME_MAX))
		find_followed_card(dmd);
}

static struct dmd *dmd_new(const char *dir, const struct dlp_part *part)
{
	struct dmd *dmd = allocate(sizeof(*dmd));
	char link[PATH_MAX], node[PATH_MAX];
	u32 shares[DLP_MAX_SOURCES];

	dmd->part = part;
	snprintf(dmd->name, sizeof(dmd->name), "%s", basename(dir));
	make_path(dmd->dir, "%s", dir);
	if (!realpath(make_path(link, "%s/of_node", dir), node))
		return dmd;

	dmd->mirrored = sysfs_has(node, "flip-horizontal") != sysfs_has(node, "flip-vertical");
	dmd->shift_left = sysfs_has(node, "ti,odd-rows-shift-left");
	dmd->settle_ns = of_cell(node, "ti,settle-time-ns");
	dmd->sources = sysfs_read(node, "ti,color-shares", shares, sizeof(shares)) / sizeof(u32);
	find_card(node, dmd);
	find_supplier(node, "power-supply", "class/regulator/*", dmd->rails);
	find_supplier(node, "ti,temperature-sensor", "class/hwmon/*", dmd->hwmon);
	find_supplier(node, "backlight", "class/backlight/*", dmd->light);
	find_controller(dmd);

	return dmd;
}

struct dmd *dmd_list(void)
{
	struct dmd *list = NULL, **tail = &list;
	glob_t devices = {};
	size_t i;

	sysfs_glob(sysfs_root(), "bus/platform/devices/*", &devices);
	for (i = 0; i < devices.gl_pathc; i++) {
		const struct dlp_part *part = of_part(devices.gl_pathv[i]);

		if (part) {
			*tail = dmd_new(devices.gl_pathv[i], part);
			tail = &(*tail)->next;
		}
	}
	globfree(&devices);

	return list;
}

void dmd_free(struct dmd *list)
{
	while (list) {
		struct dmd *next = list->next;

		free(list);
		list = next;
	}
}

bool dmd_is_bound(const struct dmd *dmd)
{
	return sysfs_has(dmd->dir, "landed_duty");
}

bool dmd_is_kept_parked(const struct dmd *dmd)
{
	return sysfs_number(dmd->dir, "park") == 1;
}

bool dmd_is_dark(const struct dmd *dmd)
{
	char state[SYSFS_WORD];

	return sysfs_word(dmd->dir, "state", state) && strcmp(state, "showing");
}

unsigned long dmd_count_faults(const struct dmd *dmd)
{
	unsigned long count = 0;
	char dir[PATH_MAX];
	glob_t files = {};
	size_t i;

	/* The file "last" holds no number, and fmax() makes 0 of its NAN. */
	sysfs_glob(make_path(dir, "%s/faults", dmd->dir), "*", &files);
	for (i = 0; i < files.gl_pathc; i++)
		count += fmax(sysfs_number(dir, basename(files.gl_pathv[i])), 0);
	globfree(&files);

	return count;
}

/* A reflection about either axis moves the odd rows to the other side. */
bool dmd_picture_shifts_left(const struct dmd *dmd)
{
	return dmd->shift_left != dmd->mirrored;
}

bool dmd_has_card(const struct dmd *dmd, const char *node)
{
	return is_same_file(dmd->card, node);
}

static __noreturn void exit_with_names(struct dmd *list, int status)
{
	const struct dmd *dmd;

	for (dmd = list; dmd; dmd = dmd->next)
		fprintf(stderr, "  --device %s (%s)\n", dmd->name, dmd->part->name);
	dmd_free(list);
	exit(status);
}

struct dmd *dmd_select(const char *device)
{
	struct dmd *list = dmd_list(), *dmd, **link;

	if (!list)
		errx(EXIT_NO_DEVICE, "the device tree has no DMD");
	if (!device)
		return list;

	for (link = &list; (dmd = *link); link = &dmd->next) {
		if (!strcmp(dmd->name, device) || dmd_has_card(dmd, device)) {
			*link = dmd->next;
			dmd->next = NULL;
			dmd_free(list);
			return dmd;
		}
	}

	warnx("no DMD is called %s; the choices are:", device);
	exit_with_names(list, EXIT_NO_DEVICE);
}

struct dmd *dmd_select_one(const char *device)
{
	struct dmd *list = dmd_select(device);

	if (list->next) {
		warnx("there are several DMDs, so choose one:");
		exit_with_names(list, EXIT_USAGE);
	}

	return list;
}
