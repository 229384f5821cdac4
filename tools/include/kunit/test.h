/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Turns a suite of parameterized cases into a program, which ends at the first
 * failure.
 */
#ifndef DLP_SHIM_KUNIT_TEST_H
#define DLP_SHIM_KUNIT_TEST_H

#include <linux/kernel.h>
#include <linux/string.h>
#include <stdio.h>
#include <stdlib.h>

/* The code under test is an object of its own, as it is when built into the kernel. */
#define IS_BUILTIN(option)	1

struct kunit {
	const void *param_value;
	const char *param_name;
};

struct kunit_case {
	void (*run_case)(struct kunit *test);
	bool (*choose_param)(struct kunit *test, size_t index);
};

struct kunit_suite {
	const char *name;
	struct kunit_case *test_cases;
};

#define KUNIT_CASE_PARAM(run, choose)	{ run, choose }

#define KUNIT_ARRAY_PARAM_DESC(name, array, member)				\
	static bool name##_gen_params(struct kunit *test, size_t index)		\
	{									\
		if (index < ARRAY_SIZE(array))					\
			*test = (struct kunit) { &(array)[index], (array)[index].member }; \
		return index < ARRAY_SIZE(array);				\
	}

#define kunit_info(test, format, ...)	printf("%s: " format, (test)->param_name, ##__VA_ARGS__)

#define KUNIT_FAIL_AND_ABORT(test, format, ...) \
	(kunit_info(test, "FAILED " format "\n", ##__VA_ARGS__), exit(EXIT_FAILURE))

/* Only the test's own needs are asserted like this, so the code under test is not to blame. */
#define KUNIT_ASSERT_EQ(test, left, right)	((left) == (right) ? (void)0 : abort())
#define KUNIT_ASSERT_NOT_NULL(test, pointer)	KUNIT_ASSERT_EQ(test, !(pointer), false)

/* Only the end of the program releases anything. */
#define KUNIT_DEFINE_ACTION_WRAPPER(name, call, type) \
	static inline void name(void *data) { call((type)data); }
#define kunit_add_action_or_reset(test, action, data)	0

static inline void kunit_main(const struct kunit_suite *suite)
{
	struct kunit test;

	for (struct kunit_case *each = suite->test_cases; each->run_case; each++) {
		for (size_t i = 0; each->choose_param(&test, i); i++)
			each->run_case(&test);
	}
}

#define kunit_test_suite(suite)	int main(void) { kunit_main(&(suite)); }

#endif
