// SPDX-License-Identifier: GPL-2.0-only
/*
 * The driver's own buffers are cached, since the CPU reads every pixel. DRM's helpers
 * export such a buffer with no care for the cache, so after a GPU that is not coherent
 * has drawn into it, the CPU may read old pixels. This exporter keeps a list of the
 * devices that have a buffer mapped, and syncs it for each. The DMA API makes that
 * free for those that are coherent.
 */

#include <linux/cleanup.h>
#include <linux/dma-buf.h>
#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include <drm/drm_device.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_prime.h>

#include "dlp_gem.h"

struct dlp_gem {
	struct drm_gem_shmem_object shmem;
	struct mutex lock;	/* for @mappings */
	struct list_head mappings;
};

/* Another device's view of a buffer. */
struct dlp_mapping {
	struct list_head node;
	struct device *dev;
	struct sg_table *sgt;
	enum dma_data_direction dir;
};

static struct dlp_gem *to_dlp_gem(struct drm_gem_object *obj)
{
	return container_of(obj, struct dlp_gem, shmem.base);
}

/*
 * Syncing a whole buffer takes milliseconds, so these two yield after each page. Behind
 * an IOMMU, nothing larger is sure to be contiguous in memory.
 */
static void dlp_mapping_sync_for_device(struct dlp_mapping *mapping)
{
	struct sg_dma_page_iter iter;

	for_each_sgtable_dma_page(mapping->sgt, &iter, 0) {
		dma_sync_single_for_device(mapping->dev, sg_page_iter_dma_address(&iter), PAGE_SIZE,
					   mapping->dir);
		cond_resched();
	}
}

/*
 * A client may also have drawn with the CPU, through a dumb buffer's mmap, which
 * tells nobody. So the cache is written back before it is dropped.
 */
static void dlp_mapping_sync_for_cpu(struct dlp_mapping *mapping)
{
	struct sg_dma_page_iter iter;

	dlp_mapping_sync_for_device(mapping);
	for_each_sgtable_dma_page(mapping->sgt, &iter, 0) {
		dma_sync_single_for_cpu(mapping->dev, sg_page_iter_dma_address(&iter), PAGE_SIZE,
					mapping->dir);
		cond_resched();
	}
}

static void dlp_gem_sync(struct dlp_gem *gem)
{
	struct dlp_mapping *mapping;

	guard(mutex)(&gem->lock);

	list_for_each_entry(mapping, &gem->mappings, node)
		dlp_mapping_sync_for_cpu(mapping);
}

/* Lets the CPU see what devices have drawn. A buffer that was imported is its exporter's care. */
void dlp_gem_sync_for_cpu(struct drm_framebuffer *fb)
{
	unsigned int i;

	for (i = 0; i < fb->format->num_planes; i++)
		dlp_gem_sync(to_dlp_gem(fb->obj[i]));
}

static struct sg_table *dlp_buffer_map(struct dma_buf_attachment *attachment,
				       enum dma_data_direction dir)
{
	struct dlp_mapping *mapping = kzalloc(sizeof(*mapping), GFP_KERNEL);
	struct dlp_gem *gem = to_dlp_gem(attachment->dmabuf->priv);
	struct sg_table *sgt;

	if (!mapping)
		return ERR_PTR(-ENOMEM);

	sgt = drm_gem_map_dma_buf(attachment, dir);
	if (IS_ERR(sgt)) {
		kfree(mapping);
		return sgt;
	}

	mapping->dev = attachment->dev;
	mapping->sgt = sgt;
	mapping->dir = dir;

	/* The zeros of a new buffer must not leave the cache later, over the device's picture. */
	dlp_mapping_sync_for_device(mapping);

	guard(mutex)(&gem->lock);
	list_add(&mapping->node, &gem->mappings);

	return sgt;
}

static void dlp_buffer_unmap(struct dma_buf_attachment *attachment, struct sg_table *sgt,
			     enum dma_data_direction dir)
{
	struct dlp_gem *gem = to_dlp_gem(attachment->dmabuf->priv);
	struct dlp_mapping *mapping;

	scoped_guard(mutex, &gem->lock) {
		list_for_each_entry(mapping, &gem->mappings, node) {
			if (mapping->sgt != sgt)
				continue;

			/* What the device drew last may not have been shown yet. */
			dlp_mapping_sync_for_cpu(mapping);
			list_del(&mapping->node);
			kfree(mapping);
			break;
		}
	}

	drm_gem_unmap_dma_buf(attachment, sgt, dir);
}

static int dlp_buffer_begin_cpu_access(struct dma_buf *buffer, enum dma_data_direction dir)
{
	dlp_gem_sync(to_dlp_gem(buffer->priv));

	return 0;
}

static int dlp_buffer_end_cpu_access(struct dma_buf *buffer, enum dma_data_direction dir)
{
	struct dlp_gem *gem = to_dlp_gem(buffer->priv);
	struct dlp_mapping *mapping;

	if (dir == DMA_FROM_DEVICE)
		return 0;

	guard(mutex)(&gem->lock);

	list_for_each_entry(mapping, &gem->mappings, node)
		dlp_mapping_sync_for_device(mapping);

	return 0;
}

static const struct dma_buf_ops dlp_buffer_ops = {
	.attach = drm_gem_map_attach,
	.detach = drm_gem_map_detach,
	.map_dma_buf = dlp_buffer_map,
	.unmap_dma_buf = dlp_buffer_unmap,
	.begin_cpu_access = dlp_buffer_begin_cpu_access,
	.end_cpu_access = dlp_buffer_end_cpu_access,
	.release = drm_gem_dmabuf_release,
	.mmap = drm_gem_dmabuf_mmap,
	.vmap = drm_gem_dmabuf_vmap,
	.vunmap = drm_gem_dmabuf_vunmap,
};

static struct dma_buf *dlp_gem_export(struct drm_gem_object *obj, int flags)
{
	DEFINE_DMA_BUF_EXPORT_INFO(info);

	info.ops = &dlp_buffer_ops;
	info.size = obj->size;
	info.flags = flags;
	info.priv = obj;
	info.resv = obj->resv;

	return drm_gem_dmabuf_export(obj->dev, &info);
}

/* DRM's helper recognizes a device's own buffers only if it exported them itself. */
struct drm_gem_object *dlp_gem_import(struct drm_device *drm, struct dma_buf *buffer)
{
	struct drm_gem_object *obj = buffer->priv;

	if (buffer->ops != &dlp_buffer_ops || obj->dev != drm)
		return drm_gem_shmem_prime_import_no_map(drm, buffer);

	drm_gem_object_get(obj);

	return obj;
}

static void dlp_gem_free(struct drm_gem_object *obj)
{
	mutex_destroy(&to_dlp_gem(obj)->lock);
	drm_gem_shmem_object_free(obj);
}

/*
 * Before Linux 6.14, a mapping of /dev/fb0 takes each page that it touches away from the
 * console buffer's shmem file, and never gives it back. Freeing the file then loops for
 * ever. That buffer is unmapped only once the device is gone, so its pages are returned then.
 */
static void dlp_gem_vunmap(struct drm_gem_object *obj, struct iosys_map *map)
{
	struct page **pages = to_dlp_gem(obj)->shmem.pages;
	size_t i;

	if (pages && drm_dev_is_unplugged(obj->dev)) {
		for (i = 0; i < obj->size >> PAGE_SHIFT; i++)
			page_folio(pages[i])->mapping = obj->filp->f_mapping;
	}

	drm_gem_shmem_object_vunmap(obj, map);
}

static const struct drm_gem_object_funcs dlp_gem_funcs = {
	.free = dlp_gem_free,
	.export = dlp_gem_export,
	.print_info = drm_gem_shmem_object_print_info,
	.pin = drm_gem_shmem_object_pin,
	.unpin = drm_gem_shmem_object_unpin,
	.get_sg_table = drm_gem_shmem_object_get_sg_table,
	.vmap = drm_gem_shmem_object_vmap,
	.vunmap = dlp_gem_vunmap,
	.mmap = drm_gem_shmem_object_mmap,
	.vm_ops = &drm_gem_shmem_vm_ops,
};

struct drm_gem_object *dlp_gem_create_object(struct drm_device *drm, size_t size)
{
	struct dlp_gem *gem = kzalloc(sizeof(*gem), GFP_KERNEL);

	if (!gem)
		return ERR_PTR(-ENOMEM);

	mutex_init(&gem->lock);
	INIT_LIST_HEAD(&gem->mappings);
	gem->shmem.base.funcs = &dlp_gem_funcs;

	return &gem->shmem.base;
}
