/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns text that was typed, or pasted from a document, into plain ASCII. */

#ifndef DLPCTL_COMMON_TYPED_H
#define DLPCTL_COMMON_TYPED_H

/*
 * Returns a copy for the caller to free. Typographic signs and spaces become the
 * keyboard's, and the spaces and quotes around the text go. Other characters stay.
 */
char *typed_to_ascii(const char *text);

/* Cuts any of @characters off both ends of @text, in place, and returns its new start. */
char *typed_trim(char *text, const char *characters);

#endif
