// SPDX-License-Identifier: GPL-2.0-only
/* Array temperature of TI DLP micromirror devices: the I2C and platform drivers. */

#include <linux/dlp/link.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include "dlp_temp.h"
#include "dlp_temp_attrs.h"
#include "dlp_temp_board.h"
#include "dlp_temp_client.h"
#include "dlp_temp_light.h"
#include "dlp_temp_report.h"
#include "dlp_temp_sensor.h"
#include "dlp_temp_thermal.h"
#include "dlp_temp_verdict.h"
#include "dlp_temp_watch.h"

static int dlp_temp_probe(struct device *dev, struct i2c_client *tmp411)
{
	struct dlp_temp *temp;
	int ret;

	temp = devm_kzalloc(dev, sizeof(*temp), GFP_KERNEL);
	if (!temp)
		return -ENOMEM;

	temp->dev = dev;
	temp->tmp411.client = tmp411;
	dev_set_drvdata(dev, temp);

	ret = dlp_temp_parse(temp);
	if (ret)
		return ret;

	dlp_verdict_init(temp);
	dlp_report_init(temp);
	dlp_client_init(temp);

	return dlp_sensor_init(temp) ?:
	       dlp_light_init(temp) ?:
	       dlp_temp_register_zone(temp) ?:
	       dlp_temp_register_hwmon(temp) ?:
	       dlp_client_start(temp) ?:
	       dlp_temp_watch(temp);
}

static int dlp_temp_suspend(struct device *dev)
{
	dlp_temp_stop(dev_get_drvdata(dev));

	return 0;
}

static int dlp_temp_resume(struct device *dev)
{
	dlp_temp_start(dev_get_drvdata(dev));

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(dlp_temp_pm_ops, dlp_temp_suspend, dlp_temp_resume);

static const struct of_device_id dlp_temp_of_match[] = {
#define DLP_PART(name, ...) { .compatible = DLP_TEMP_COMPATIBLE(name) },
#include "dlp_temp_part_table.h"
#undef DLP_PART
	{ }
};
MODULE_DEVICE_TABLE(of, dlp_temp_of_match);

static int dlp_temp_i2c_probe(struct i2c_client *client)
{
	return dlp_temp_probe(&client->dev, client);
}

static void dlp_temp_i2c_shutdown(struct i2c_client *client)
{
	dlp_temp_stop(i2c_get_clientdata(client));
}

static struct i2c_driver dlp_temp_i2c_driver = {
	.probe = dlp_temp_i2c_probe,
	.shutdown = dlp_temp_i2c_shutdown,
	.driver = {
		.name = "dlp-hwmon",
		.of_match_table = dlp_temp_of_match,
		.pm = pm_sleep_ptr(&dlp_temp_pm_ops),
	},
};

static int dlp_temp_platform_probe(struct platform_device *pdev)
{
	return dlp_temp_probe(&pdev->dev, NULL);
}

static void dlp_temp_platform_shutdown(struct platform_device *pdev)
{
	dlp_temp_stop(platform_get_drvdata(pdev));
}

static struct platform_driver dlp_temp_platform_driver = {
	.probe = dlp_temp_platform_probe,
	.shutdown = dlp_temp_platform_shutdown,
	.driver = {
		.name = "dlp-hwmon",
		.of_match_table = dlp_temp_of_match,
		.pm = pm_sleep_ptr(&dlp_temp_pm_ops),
	},
};

static void dlp_temp_release(void *temp)
{
	dlp_client_detach(temp);
}

/**
 * devm_dlp_temp_attach() - become the client of a DMD's temperature
 * @dev: the DMD, which is being probed
 * @node: the temperature's node
 * @client: is called from now until @dev is unbound
 *
 * Return: the temperature, or an error pointer, such as -EPROBE_DEFER.
 */
struct dlp_temp *devm_dlp_temp_attach(struct device *dev, struct device_node *node,
				      struct dlp_temp_client *client)
{
	struct device *sensor __free(put_device) = NULL;
	struct dlp_temp *temp;
	int ret;

	if (!of_match_node(dlp_temp_of_match, node) || !of_device_is_available(node))
		return ERR_PTR(-ENODEV);

	sensor = bus_find_device_by_of_node(&i2c_bus_type, node) ?:
		 bus_find_device_by_of_node(&platform_bus_type, node);
	ret = sensor ? dlp_depend_on(dev, sensor) : -EPROBE_DEFER;
	if (ret)
		return ERR_PTR(ret);

	/* Another driver may have matched a fallback compatible. */
	if (sensor->driver->of_match_table != dlp_temp_of_match)
		return ERR_PTR(-ENODEV);

	temp = dev_get_drvdata(sensor);
	ret = dlp_client_attach(temp, client) ?:
	      devm_add_action_or_reset(dev, dlp_temp_release, temp);

	return ret ? ERR_PTR(ret) : temp;
}
EXPORT_SYMBOL_GPL(devm_dlp_temp_attach);

static int __init dlp_temp_module_init(void)
{
	int ret;

	ret = platform_driver_register(&dlp_temp_platform_driver);
	if (ret)
		return ret;

	ret = i2c_add_driver(&dlp_temp_i2c_driver);
	if (ret)
		platform_driver_unregister(&dlp_temp_platform_driver);

	return ret;
}
module_init(dlp_temp_module_init);

static void __exit dlp_temp_module_exit(void)
{
	i2c_del_driver(&dlp_temp_i2c_driver);
	platform_driver_unregister(&dlp_temp_platform_driver);
}
module_exit(dlp_temp_module_exit);

MODULE_DESCRIPTION("Array temperature of TI DLP micromirror devices");
MODULE_IMPORT_NS("IIO_CONSUMER");
MODULE_LICENSE("GPL");
