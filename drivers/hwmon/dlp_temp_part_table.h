/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One row for each DMD: its name, and the members of its &struct dlp_heat_part.
 * This file has no guard. Each user defines DLP_PART() and includes it, so that
 * the table of figures and the table of compatibles cannot differ.
 */

DLP_PART("dlp4620s-q1",
	 .ceramic_mc_per_w = 1300,
	 .diode_mc_per_w = 100,
	 .lowest_mc = -40000,
	 .long_term_mc = -40000,
	 .highest_mc = 105000)

DLP_PART("dlp4621-q1",
	 .ceramic_mc_per_w = 1500,
	 .diode_mc_per_w = 500,
	 .lowest_mc = -40000,
	 .long_term_mc = -40000,
	 .highest_mc = 105000)

DLP_PART("dlp470ne",
	 .ceramic_mc_per_w = 900,
	 .absorption_ppm = 410000,
	 /* 44.9 W/cm2 on the array and the 16.3 % of overfill of the sheet's example. */
	 .most_incident_uw = 32400000,
	 .lowest_mc = 0,
	 .long_term_mc = 10000,
	 .derated_mc = 40000,
	 .highest_mc = 70000,
	 .cold_hours = 500,
	 .window_mc = 85000,
	 .window_delta_mc = 14000)

DLP_PART("dlp5530s-q1",
	 .ceramic_mc_per_w = 1100,
	 .absorption_ppm = 2930,
	 .by_lumens = true,
	 .lowest_mc = -40000,
	 .long_term_mc = -40000,
	 .highest_mc = 105000)
