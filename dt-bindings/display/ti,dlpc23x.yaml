# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/ti,dlpc23x.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: TI DLPC230 and DLPC231 micromirror controllers

maintainers:
  - The DLP Linux project <nobody@dlp.invalid>

description:
  A controller on SPI or I2C that takes video and drives a micromirror device
  (DMD). With its power chip, it also sequences the DMD's supplies. It must be
  strapped to check commands by a CRC, and not by a checksum. The node is also the
  backlight for the nodes of the DMD and of its temperature. Give it ports if the
  SoC's video goes straight to it, or ti,connector if the video comes by a cable.
  The opcodes below are not known to the driver, so take them from TI's
  programmer's guide for the controller's firmware. The driver refuses 0xa0 to
  0xa4, which erase and write the flash.

properties:
  compatible:
    oneOf:
      - description: Drives a ti,dlp5530s-q1.
        const: ti,dlpc230s-q1
      - description: Drives a ti,dlp4621-q1, in a headlight.
        const: ti,dlpc231-q1
      - description: Drives a ti,dlp4620s-q1.
        const: ti,dlpc231s-q1

  reg:
    maxItems: 1

  spi-max-frequency:
    description: The driver uses 10 MHz at most, which is the controller's limit.

  spi-cpha: true
  spi-cpol: true

  interrupts:
    description: The edge on which HOST_IRQ becomes active.
    maxItems: 1

  proj-on-gpios:
    description:
      PROJ_ON, which asks the controller and its power chip to turn on. A kernel
      panic releases it, unless its GPIO controller can sleep.
    maxItems: 1

  ti,batches:
    $ref: /schemas/types.yaml#/definitions/uint32-matrix
    description:
      The video sizes that the board takes, with the preferred one first. A batch
      is a numbered list of commands in the controller's flash image, which sets
      it up for one size.
    minItems: 1
    maxItems: 5
    items:
      items:
        - description: width
        - description: height
        - description: the batch that sets its timings
          maximum: 255

  display-timings:
    type: object
    description:
      The timings that the batches expect, as in display-timings.yaml, matched
      by size. A mode that is not here has TI's typical timings. All modes share
      one bus, so de-active, pixelclk-active and syncclk-active hold for all of
      them, and must be the same in each entry that has them.

  hsync-active:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The active level of the horizontal sync, as the flash image expects it.
      An entry of display-timings that gives its own takes precedence.
    enum: [0, 1]
    default: 1

  vsync-active:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The active level of the vertical sync, as the flash image expects it.
      An entry of display-timings that gives its own takes precedence.
    enum: [0, 1]
    default: 1

  data-enable-active:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The active level of data enable, as the flash image expects it.
      An entry of display-timings that gives its own takes precedence.
    enum: [0, 1]
    default: 1

  pclk-sample:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The edge of the pixel clock on which the flash image samples parallel video,
      with 0 for falling and 1 for rising. pixelclk-active in display-timings takes
      precedence. Without either, the SoC's display driver chooses.
    enum: [0, 1]

  data-mapping:
    description:
      Says that the input is OpenLDI with this mapping, and not parallel RGB.
    enum: [jeida-24, vesa-24]

  bus-width:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The width of the parallel RGB input. With 18, the two low bits of each color
      are tied to a fixed level.
    enum: [18, 24]
    default: 24

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65535
    default: 65535

  ti,startup-timeout-ms:
    description:
      The longest time from PROJ_ON until the controller is initialized.
    minimum: 1
    maximum: 60000

  ti,power-off-ms:
    description:
      The longest time from the release of PROJ_ON until the chipset is off.
    minimum: 1
    maximum: 60000

  ti,command-timeout-ms:
    description:
      The longest that a command, such as a batch, keeps the controller busy.
    minimum: 1
    maximum: 60000
    default: 500

  ti,keep-alive-ms:
    description:
      Give this if the flash image enables the watchdog that shuts the controller
      down when no dimming command arrives for this long. The driver repeats that
      command after half of the time.
    minimum: 50
    maximum: 60000

  ti,swap-flip-axes:
    type: boolean
    description:
      Bit 0 of the orientation command flips vertically and bit 1 horizontally,
      and not the reverse. Which is which is not known for sure.

  ti,bezel-offset:
    $ref: /schemas/types.yaml#/definitions/int32-array
    description:
      Moves the picture on the array. It must fit every mode of ti,batches. A
      headlight has no such command, and ignores this.
    items:
      - description:
          Horizontal pixels, even and within 10 % of the width. At 1220x610 and
          1358x566, a multiple of 32.
      - description: Vertical pixels, a multiple of 4 and within 50 % of the height.

  ti,connector:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The name of the DRM connector whose cable carries the video, such as
      HDMI-A-1. The controller is on while that has a mode whose size is in
      ti,batches. The DMD's node then has no port, and is found by its backlight.

  ti,temperatures-opcode:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The opcode that reads the system temperatures. With it, this node is an IIO
      channel that gives the DMD's temperature.
    maximum: 255

  "#io-channel-cells":
    const: 0

  ti,error-history-opcode:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The opcode that reads the error history. With it, the driver saves that
      history at a fault.
    maximum: 255

  ti,current-source-opcode:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The opcode that reads the current source. With it, lost video is a fault.
    maximum: 255

  ti,clear-status-opcode:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The opcode of the command, with no data, that clears the errors in the Short
      Status. With it, the driver clears each error once it has logged it.
    maximum: 255

  ti,pwm-opcode:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The opcode of a headlight's PWM Control command, which is then sent in place
      of the dimming command. A headlight without it can only be switched on and off.
    maximum: 255

  ti,pwm-full-scale:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      The data of that command at full brightness. Each number is sent as 16 bits,
      low byte first, and is scaled by the backlight's level. TI's guide has three
      duties, with 1024 as full.
    minItems: 1
    maxItems: 8
    items:
      maximum: 65535

  ports:
    $ref: /schemas/graph.yaml#/properties/ports
    properties:
      port@0:
        $ref: /schemas/graph.yaml#/properties/port
        description: From the SoC's display controller.
      port@1:
        $ref: /schemas/graph.yaml#/properties/port
        description: To the DMD.
    required:
      - port@0
      - port@1

required:
  - compatible
  - reg
  - proj-on-gpios
  - ti,batches
  - ti,startup-timeout-ms
  - ti,power-off-ms

oneOf:
  - required: [ports]
  - required: ['ti,connector']

dependencies:
  "#io-channel-cells": ['ti,temperatures-opcode']
  ti,pwm-opcode: ['ti,pwm-full-scale']
  ti,pwm-full-scale: ['ti,pwm-opcode']

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        controller@0 {
            compatible = "ti,dlpc231s-q1";
            reg = <0>;
            spi-max-frequency = <10000000>;
            proj-on-gpios = <&gpio 6 GPIO_ACTIVE_HIGH>;
            pclk-sample = <1>;
            ti,batches = <960 480 1>, <1358 566 2>;
            ti,startup-timeout-ms = <2000>;
            ti,power-off-ms = <100>;

            ports {
                #address-cells = <1>;
                #size-cells = <0>;

                port@0 {
                    reg = <0>;

                    endpoint {
                        remote-endpoint = <&dpi_out>;
                    };
                };

                port@1 {
                    reg = <1>;

                    endpoint {
                        remote-endpoint = <&dmd_in>;
                    };
                };
            };
        };
    };
