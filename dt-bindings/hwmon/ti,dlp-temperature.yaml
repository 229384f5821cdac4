# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/hwmon/ti,dlp-temperature.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Array temperature of a TI DLP micromirror device

maintainers:
  - The DLP Linux project <nobody@dlp.invalid>

description:
  The temperature of the mirror array in a micromirror device (DMD) cannot be
  measured. It is computed from a sensor nearby and the heat that flows from the
  array to that sensor. On an I2C bus, this node is a TMP411 whose remote channel
  is the sensor. Elsewhere, it names an IIO channel as the sensor.

properties:
  compatible:
    enum:
      - ti,dlp4620s-q1-temperature
      - ti,dlp4621-q1-temperature
      - ti,dlp470ne-temperature
      - ti,dlp5530s-q1-temperature

  reg:
    maxItems: 1

  io-channels:
    description:
      The sensor's channel, unless the sensor is a TMP411, followed by that of a
      sensor on the DMD's glass window if there is one. A channel may be without a
      reading while the display is off.
    minItems: 1
    maxItems: 2

  io-channel-names:
    description:
      Needed only with a sensor on the hottest point of a DLP470NE's window edge.
    oneOf:
      - items:
          - enum: [sensor, window]
      - items:
          - const: sensor
          - const: window

  backlight:
    $ref: /schemas/types.yaml#/definitions/phandle
    description:
      The light source. Without it the light is taken as always full, and cannot
      be dimmed.

  ti,light-curve:
    $ref: /schemas/types.yaml#/definitions/uint32-matrix
    description:
      The light that the backlight's levels give. The level rises from point to
      point, and the light does not fall. Above the last point the light is taken
      as full. Without the curve it is the duty of a pwm-backlight that has
      brightness-levels, proportional on a backlight that says that it is linear,
      and otherwise full at every level.
    minItems: 2
    maxItems: 256
    items:
      items:
        - description: level of the backlight
        - description: parts per million of the full light
          maximum: 1000000

  ti,sensor-location:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      Whether the sensor reads the diode inside the DMD, or the test point on its
      ceramic package.
    enum: [diode, ceramic]

  ti,n-factor:
    $ref: /schemas/types.yaml#/definitions/int32
    description:
      The TMP411's correction N, from -128 to 127, for a diode whose ideality
      factor is 1.008 * 300 / (300 - N). The DMDs' factor is not known
      to this driver.

  ti,electrical-microwatt:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: The electrical power that the DMD itself dissipates.
    items:
      - maximum: 10000000

  ti,incident-microwatt:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: The light that falls on the DMD at full brightness.
    items:
      - maximum: 1000000000

  ti,screen-lumens:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The light on the screen at full brightness. The DLP5530S-Q1 takes this in
      place of ti,incident-microwatt. Its data sheet assumes that 87 % of the light
      from the DMD reaches the screen. If less does, multiply the measured lumens
      by 87 and divide by your own percentage.
    maximum: 100000

  ti,on-array-percent:
    description:
      The part of the incident light that falls on the array and its border. Only
      the DLP4620S-Q1 and DLP4621-Q1 take it.
    minimum: 1
    maximum: 100

  ti,absorption-ppm:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      Replaces the data sheet's share of the incident light that becomes heat.
      On the DLP5530S-Q1 it is microwatts for each screen lumen.
    items:
      - description: with the mirrors off
        maximum: 1000000
      - description: with the mirrors on, which is no more
        maximum: 1000000

  ti,millicelsius-per-watt:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Replaces the data sheet's thermal resistance from the array to the sensor.
      Where TI gives none for the diode, the ceramic's is the default.
    minimum: 1
    maximum: 100000

  ti,array-limit-millicelsius:
    description:
      The array's temperature at which the display goes dark. The default is the
      data sheet's highest, which is 70 C for the DLP470NE and 105 C for the
      others, and leaves no margin. Subtract from it the error of your sensor and
      of your figures for the light.
    minimum: 20000
    maximum: 105000

  ti,derating-curve:
    $ref: /schemas/types.yaml#/definitions/uint32-matrix
    description:
      Points from the DLP470NE's graph of its highest long-term temperature
      against landed duty, which is the share of time that a mirror spends on one
      side. The duty must rise from point to point, and the temperature must not.
      The light is dimmed to stay below the limit for the worst mirror. Without
      this the limit is 40 C, and only raises an alarm.
    minItems: 2
    maxItems: 16
    items:
      items:
        - description: percent of the time on the more used side
          minimum: 50
          maximum: 100
        - description: millidegrees Celsius
          minimum: 40000
          maximum: 70000

  "#cooling-cells":
    description: Each state from 1 to 9 dims the light by a tenth.
    const: 2

  "#thermal-sensor-cells":
    description: 0 is the array, 1 its worst case and 2 the sensor.
    const: 1

required:
  - compatible
  - ti,sensor-location
  - ti,electrical-microwatt

anyOf:
  - required:
      - reg
  - required:
      - io-channels

dependencies:
  io-channel-names: [io-channels]
  ti,light-curve: [backlight]
  ti,n-factor: [reg]

allOf:
  - if:
      required:
        - reg
        - io-channels
    then:
      properties:
        io-channel-names:
          items:
            - const: window
      required:
        - io-channel-names
  - if:
      properties:
        io-channel-names:
          contains:
            const: window
      required:
        - io-channel-names
    then:
      properties:
        ti,sensor-location:
          const: ceramic
  - if:
      properties:
        compatible:
          contains:
            const: ti,dlp5530s-q1-temperature
    then:
      properties:
        ti,incident-microwatt: false
      required:
        - ti,screen-lumens
    else:
      properties:
        ti,screen-lumens: false
      required:
        - ti,incident-microwatt
  - if:
      properties:
        compatible:
          contains:
            enum:
              - ti,dlp4620s-q1-temperature
              - ti,dlp4621-q1-temperature
    then:
      anyOf:
        - required:
            - ti,on-array-percent
        - required:
            - ti,absorption-ppm
    else:
      properties:
        ti,on-array-percent: false
  - if:
      not:
        properties:
          compatible:
            contains:
              const: ti,dlp470ne-temperature
    then:
      properties:
        io-channel-names: false
        ti,derating-curve: false

additionalProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        temperature-sensor@4c {
            compatible = "ti,dlp4620s-q1-temperature";
            reg = <0x4c>;
            backlight = <&light>;
            ti,sensor-location = "diode";
            ti,electrical-microwatt = <400000>;
            ti,incident-microwatt = <10000000>;
            ti,on-array-percent = <90>;
            ti,array-limit-millicelsius = <100000>;
        };
    };
