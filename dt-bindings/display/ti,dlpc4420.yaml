# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/ti,dlpc4420.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: TI DLP470NE behind a DLPC4420 or DLPC4430

maintainers:
  - The DLP Linux project <nobody@dlp.invalid>

description:
  A projector's micromirror device together with its controller. The controller's
  commands are not known to the driver, so the pair is treated as a plain video
  panel. Its firmware must show the video once it is enabled.

properties:
  compatible:
    enum:
      - ti,dlpc4420-dlp470ne
      - ti,dlpc4430-dlp470ne

  enable-gpios:
    description:
      Is active while the video runs. A kernel panic releases it, unless its GPIO
      controller can sleep.
    maxItems: 1

  backlight:
    $ref: /schemas/types.yaml#/definitions/phandle

  panel-timing:
    type: object
    description:
      The timings for 1920x1080, as in panel-timing.yaml. The default is CTA-861's
      at 60 Hz.

  port:
    $ref: /schemas/graph.yaml#/properties/port

required:
  - compatible
  - enable-gpios
  - port

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    projector {
        compatible = "ti,dlpc4420-dlp470ne";
        enable-gpios = <&gpio 7 GPIO_ACTIVE_HIGH>;

        port {
            endpoint {
                remote-endpoint = <&dpi_out>;
            };
        };
    };
