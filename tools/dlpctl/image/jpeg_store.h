/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps a progressive JPEG in far less memory than libjpeg would, while it is decoded. */

#ifndef DLPCTL_IMAGE_JPEG_STORE_H
#define DLPCTL_IMAGE_JPEG_STORE_H

#include <stdio.h>

#include <jpeglib.h>

/* Attach before the decompression starts, and free before @jpeg is destroyed. */
void jpeg_store_attach(j_decompress_ptr jpeg);
void jpeg_store_free(j_decompress_ptr jpeg);

#endif
