# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/ti,dlp-dmd.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: TI DLP digital micromirror devices

maintainers:
  - The DLP Linux project <nobody@dlp.invalid>

description:
  A digital micromirror device (DMD) forms an image with an array of tiny mirrors,
  which reflect a light source. The mirrors are "landed" while they are tilted,
  and must be "parked", which is flat, before their supply goes. If the board's
  own logic, the "loader", drives the DMD, this node has the supply and the lines
  that reset and park it. Behind one of TI's DLPC23x controllers it has none of
  those, and its backlight is that controller.

properties:
  compatible:
    enum:
      - ti,dlp4620s-q1
      - ti,dlp4621-q1
      - ti,dlp470ne
      - ti,dlp5530s-q1

  power-supply:
    description:
      The ti,PART-rails node of this part. It supplies the three voltages that
      move the mirrors, and turns the logic supply on with them.

  backlight:
    $ref: /schemas/types.yaml#/definitions/phandle
    description: The device that switches and dims the light source.

  ti,temperature-sensor:
    $ref: /schemas/types.yaml#/definitions/phandle
    description:
      The ti,PART-temperature node of this part. The display stays dark unless
      that has a reading within its limits. Without it, no limit is enforced.

  reset-gpios:
    description:
      The DMD's reset pin, which is DMD_DEN_ARSTZ, or PWRDNZ on the DLP470NE. Both
      are active low.
    maxItems: 1

  park-gpios:
    description: Asks the loader to park the mirrors, while it is active.
    maxItems: 1

  parked-gpios:
    description: The loader's answer, active while the mirrors are parked.
    maxItems: 1

  ti,park-time-us:
    description: The longest that the loader takes to park or to unpark.
    minimum: 1
    maximum: 1000000

  light-kill-gpios:
    description:
      Puts the light out at once while it is active, whatever the backlight does.
      It is the only way to turn the light off in a kernel panic, so it should be
      a line of the SoC's own and not of an expander.
    maxItems: 1

  ti,light-off-us:
    description:
      How long the light may go on shining after the backlight's driver has
      turned it off. A PWM that changes only at the end of its period needs this.
    maximum: 1000000
    default: 0

  heartbeat-gpios:
    description:
      Changes its level again and again for as long as the kernel runs and the
      picture is fresh. A loader that sees it stop goes dark and parks the mirrors.
    maxItems: 1

  ti,heartbeat-us:
    description: The longest time between two changes of the heartbeat line.
    minimum: 1000
    maximum: 1000000
    default: 10000

  ti,load-time-ns:
    description:
      The time to load the whole array, and so the shortest hold. The default
      is TI's figure for the DLP4620S-Q1.
    maximum: 16666666
    default: 100000

  ti,settle-time-ns:
    description:
      How long the loader waits, after it has told the mirrors to land on a
      plane, before it turns the light on. Each slot is held for at least this
      time plus its lit time. TI's data sheets give no figure. It has no effect
      behind one of TI's controllers.
    maximum: 16666666
    default: 0

  ti,color-shares:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      One entry for each light source, giving its part of the lit time in
      percent. They add up to 100.
    minItems: 1
    maxItems: 3
    items:
      minimum: 1
      maximum: 100

  ti,color-names:
    $ref: /schemas/types.yaml#/definitions/non-unique-string-array
    description:
      What each light source shows; white is the image's luminance. Three
      sources default to red, green and blue, and one to white. Two have no
      default.
    minItems: 1
    maxItems: 3
    items:
      enum: [red, green, blue, white]

  ti,color-repeats:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      How many turns each light source gets in a frame. More turns flicker less,
      and need more of the loader's memory bandwidth.
    minimum: 1
    maximum: 8
    default: 4

  ti,picture-mode:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      How pixel values are read until user space chooses. In video they are sRGB,
      in linear they are amounts of light, and in binary each of a pixel's 24 bits
      is a pattern of its own. Behind a DLPC23x, this only tells the estimate of
      the mirrors' wear how the controller reads them.
    enum: [video, linear, binary]
    default: video

  ti,exact-landed-duty:
    type: boolean
    description:
      The time that each mirror spends on must be counted from every frame.
      Without this, the parts of a picture that keep changing are counted from
      a random sample of the frames, which takes less CPU time. It has no effect
      behind a DLPC23x.

  ti,modes:
    $ref: /schemas/types.yaml#/definitions/string-array
    description:
      The image sizes that the connector lists, such as "960x480". The first is
      the preferred mode, except that binary patterns prefer the native one, which
      must then be listed. By default every mode of the part is listed. A display
      for ordinary programs should leave out the native mode of a diamond array,
      because they take its pixels to be square. Behind a DLPC23x, ti,batches
      chooses the modes instead.
    minItems: 1
    maxItems: 5
    items:
      pattern: '^[0-9]+x[0-9]+$'

  ti,odd-rows-shift-left:
    type: boolean
    description:
      On the parts whose mirrors are diamonds, every second row is shifted by half
      a column. Give this if the odd rows lie to the left of the even rows, and
      not to the right. "dlpctl pattern orientation" shows which is the case.

  flip-horizontal:
    type: boolean
    description: The optics swap left and right.

  flip-vertical:
    type: boolean
    description: The optics swap top and bottom.

  rotation:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: How the DMD is mounted, in degrees.
    enum: [0, 180]

  port:
    $ref: /schemas/graph.yaml#/properties/port
    description:
      Leads to the loader or the controller. Leave it out behind a controller that
      has ti,connector.

required:
  - compatible
  - backlight
  - ti,color-shares

dependencies:
  power-supply: [reset-gpios, park-gpios, 'ti,park-time-us', port]
  reset-gpios: [power-supply]
  park-gpios: [power-supply]
  heartbeat-gpios: [power-supply]
  ti,heartbeat-us: [heartbeat-gpios]
  ti,modes: [power-supply]

allOf:
  - if:
      properties:
        compatible:
          contains:
            const: ti,dlp470ne
    then:
      properties:
        ti,odd-rows-shift-left: false

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    dmd {
        compatible = "ti,dlp4620s-q1";
        power-supply = <&dmd_rails>;
        backlight = <&light>;
        ti,temperature-sensor = <&dmd_temperature>;
        reset-gpios = <&gpio 4 GPIO_ACTIVE_LOW>;
        park-gpios = <&gpio 5 GPIO_ACTIVE_LOW>;
        ti,park-time-us = <1000>;
        ti,color-shares = <50 20 30>;
        ti,modes = "960x480", "1920x960";

        port {
            endpoint {
                remote-endpoint = <&loader_out>;
            };
        };
    };
