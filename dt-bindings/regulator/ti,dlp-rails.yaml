# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/regulator/ti,dlp-rails.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Mirror rails of a TI DLP micromirror device

maintainers:
  - The DLP Linux project <nobody@dlp.invalid>

description: |
  A micromirror device (DMD) needs three voltages to move its mirrors, called
  VOFFSET, VBIAS and VRESET. The wrong order destroys it. This node switches them
  in the data sheet's order by their enable lines, and offers them as one supply.
  A converter that orders the rails by itself, such as the TPS65145, has
  enable-gpios instead of a line for each rail.

  Each step takes its stated time, and is then confirmed by the rail's ADC
  channel or power-good line, if it has one. An ADC may end a decay sooner.

allOf:
  - $ref: regulator.yaml#
  - if:
      properties:
        compatible:
          contains:
            const: ti,dlp470ne-rails
    then:
      required:
        - reset-oez-gpios
      properties:
        ti,voffset-microvolt:
          minimum: 9500000
          maximum: 10500000
        ti,vbias-microvolt:
          minimum: 17500000
          maximum: 18500000
        ti,vreset-microvolt:
          minimum: 13500000
          maximum: 14500000
    else:
      properties:
        reset-oez-gpios: false
        ti,voffset-microvolt:
          minimum: 8250000
          maximum: 8750000
        ti,vbias-microvolt:
          minimum: 15500000
          maximum: 16500000
        ti,vreset-microvolt:
          minimum: 9500000
          maximum: 10500000

properties:
  compatible:
    enum:
      - ti,dlp4620s-q1-rails
      - ti,dlp4621-q1-rails
      - ti,dlp470ne-rails
      - ti,dlp5530s-q1-rails

  vdd-supply:
    description:
      The 1.8 V logic supply. One regulator must feed both VDD and VDDI. The
      DLP470NE calls it VCC.

  ti,vdd-settle-us:
    description: The longest that VDD takes to settle once its supply is on.
    minimum: 1
    maximum: 5000000

  enable-gpios:
    description: Switches all three rails, on a supply that orders them itself.
    maxItems: 1

  reset-oez-gpios:
    description:
      Lets the DLP470NE's RESET_OEZ go high. It is active from before VOFFSET
      rises until the rails have decayed. The loader drives the pin in between.
    maxItems: 1

  power-fail-gpios:
    description:
      Becomes active when the board's power is about to fail, early enough for the
      mirrors to be parked and the rails to be lowered.
    maxItems: 1

  ti,shutdown-grace-us:
    description:
      The mirrors must be parked, which is flat, before the rails fall. After a
      rail collapses or the power fails, the rails stay up for this long from the
      request to park, and then fall regardless. It must cover the DMD's
      ti,park-time-us and the time to drive its reset line.
    maximum: 1000000
    default: 5000

  io-channels:
    description:
      ADC channels that measure the rails, scaled to their true voltages. VRESET
      may have either sign. If the ADC hands out old conversions, add their
      greatest age to each rail's settle and decay times.
    minItems: 1
    maxItems: 4

  io-channel-names:
    minItems: 1
    maxItems: 4
    items:
      enum: [vdd, voffset, vbias, vreset]

  ti,adc-conversion-us:
    description:
      How often an ADC that converts all the time, such as an INA2xx, has a new
      result. No channel is read again sooner, so that one bad result cannot
      confirm itself. By default this is the time that a change of channel is
      seen to take.
    minimum: 1
    maximum: 250000

  ti,survives-soc-reset:
    description:
      When the SoC is reset with no warning, as by a watchdog, the board's own
      circuits park the mirrors and lower the rails in order.
    type: boolean

  regulator-always-on: false
  regulator-boot-on: false

patternProperties:
  "^(voffset|vbias|vreset)-enable-gpios$":
    description: Switches the rail.
    maxItems: 1

  "^(voffset|vbias|vreset)-good-gpios$":
    description: Active while the rail is in regulation.
    maxItems: 1

  "^ti,(voffset|vbias|vreset)-microvolt$":
    description: The rail's voltage. VRESET is given without its minus sign.

  "^ti,(voffset|vbias|vreset)-settle-us$":
    description: The longest from the rail's enable line until it has settled.
    minimum: 1
    maximum: 5000000

  "^ti,(voffset|vbias|vreset)-decay-us$":
    description:
      The longest from the release of its enable line until the rail is within
      4 V of ground.
    minimum: 1
    maximum: 5000000

required:
  - compatible
  - vdd-supply
  - ti,vdd-settle-us
  - ti,voffset-microvolt
  - ti,voffset-settle-us
  - ti,voffset-decay-us
  - ti,vbias-microvolt
  - ti,vbias-settle-us
  - ti,vbias-decay-us
  - ti,vreset-microvolt
  - ti,vreset-settle-us
  - ti,vreset-decay-us

oneOf:
  - required:
      - enable-gpios
  - required:
      - voffset-enable-gpios
      - vbias-enable-gpios
      - vreset-enable-gpios

dependencies:
  io-channels: [io-channel-names]
  io-channel-names: [io-channels]

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    regulator-dmd {
        compatible = "ti,dlp4620s-q1-rails";
        vdd-supply = <&dmd_vdd>;
        voffset-enable-gpios = <&gpio 1 GPIO_ACTIVE_HIGH>;
        vbias-enable-gpios = <&gpio 2 GPIO_ACTIVE_HIGH>;
        vreset-enable-gpios = <&gpio 3 GPIO_ACTIVE_HIGH>;
        ti,vdd-settle-us = <2000>;
        ti,voffset-microvolt = <8500000>;
        ti,voffset-settle-us = <5000>;
        ti,voffset-decay-us = <20000>;
        ti,vbias-microvolt = <16000000>;
        ti,vbias-settle-us = <5000>;
        ti,vbias-decay-us = <40000>;
        ti,vreset-microvolt = <10000000>;
        ti,vreset-settle-us = <5000>;
        ti,vreset-decay-us = <20000>;
    };
